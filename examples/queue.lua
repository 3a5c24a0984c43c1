-- A queue that counts what passes through it.
local Queue = {}
Queue.__index = Queue

function Queue.new(limit)
  return setmetatable({ first = 1, last = 0, limit = limit or math.huge }, Queue)
end

function Queue:push(value)
  if self.last - self.first + 1 >= self.limit then return false, "the queue is full" end
  self.last = self.last + 1
  self[self.last] = value
  return true
end

function Queue:pop()
  local value = self[self.first]
  if value ~= nil then
    self[self.first], self.first = nil, self.first + 1
  end
  return value
end

local function drain(queue, visit)
  local count <const> = queue.last - queue.first + 1
  for _ = 1, count do
    local value = queue:pop()
    if value == false then goto continue end
    visit(value)
    ::continue::
  end
  return count
end

local words = Queue.new(3)
for word in ([[one two three four]]):gmatch("%a+") do words:push(word) end
print(("%d words"):format(drain(words, print)))
