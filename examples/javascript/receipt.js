#!/usr/bin/env node
// Prints a receipt. There are no semicolons, and some slashes start patterns while others divide.
const line = /^(\d+) x ([^/]+) @ (\d+)$/

class Receipt {
  #items = []

  add(text) {
    const match = line.exec(text)
    if (!match) throw new Error(`cannot read "${text}"`)
    const [, count, name, cents] = match
    this.#items.push({ name, price: count * cents / 100 })
    return this
  }

  get total() {
    return this.#items.reduce((sum, { price }) => sum + price, 0)
  }

  toString() {
    const rows = this.#items.map((item) => `${item.name}: ${item.price.toFixed(2)}`)
    return `${rows.join("\n")}\n${rows.length > 1 ? `Total: ${this.total}` : ""}`
  }
}

const receipt = new Receipt()
  .add("2 x tea @ 350")
  .add("1 x scone @ 425")
console.log(`${receipt}`.replace(/\btea\b/g, "green tea"), receipt.total / 2 / 1)
