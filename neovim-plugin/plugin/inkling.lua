if vim.g.loaded_inkling then
  return
end
vim.g.loaded_inkling = true

require("inkling").setup(vim.g.inkling)
