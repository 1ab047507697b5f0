-- nvim-dap is on no package registry. This is a small debugger client with the part of its
-- interface that the plugin uses, and the same order of calls. It has no REPL, as if that were closed.

local function by_name()
  return vim.defaulttable(function()
    return {}
  end)
end

local dap = { adapters = {}, configurations = {}, listeners = { before = by_name() } }
local current

local function tell(name, ...)
  for key, listener in pairs(dap.listeners.before[name]) do
    if listener(...) then
      dap.listeners.before[name][key] = nil
    end
  end
end

local function close(session)
  current = nil
  session.process:write(nil)
  for _, callback in pairs(session.on_close) do
    callback(session)
  end
end

local events = { terminated = close }

function events.initialized(session)
  session:request("configurationDone", nil, function() end)
end

function events.stopped(session)
  session:request("stackTrace", { threadId = 1 }, function(_, body)
    vim.api.nvim_win_set_cursor(0, { body.stackFrames[1].line, 0 })
    dap.stops = (dap.stops or 0) + 1
  end)
end

local function receive(session, message)
  if message.event then
    tell("event_" .. message.event, session, message.body)
    return events[message.event] and events[message.event](session)
  end
  local failure = not message.success and { message = message.message, body = message.body } or nil
  tell(message.command, session, failure, message.success and message.body or nil)
  session.callbacks[message.request_seq](failure, message.body)
end

function dap.run(config)
  local session, unread = { config = config, callbacks = {}, on_close = {} }, ""
  local function read(_, bytes)
    unread = unread .. (bytes or "")
    local length, start = unread:match("^Content%-Length: (%d+)\r\n\r\n()")
    if length and #unread >= start + length - 1 then
      vim.schedule_wrap(receive)(session, vim.json.decode(unread:sub(start, start + length - 1)))
      unread = unread:sub(start + length)
      return read()
    end
  end
  function session:request(command, arguments, callback)
    table.insert(self.callbacks, callback)
    local body = vim.json.encode({
      seq = #self.callbacks,
      type = "request",
      command = command,
      arguments = arguments,
    })
    self.process:write(("Content-Length: %d\r\n\r\n%s"):format(#body, body))
  end
  current = session
  session.process = vim.system({ dap.adapters[config.type].command }, { stdin = true, stdout = read })
  session:request("initialize", { adapterID = "stand-in" }, function()
    session:request("launch", config, function(failure)
      return failure and close(session)
    end)
  end)
end

for name, command in pairs({ step_into = "stepIn", continue = "continue" }) do
  dap[name] = function()
    current:request(command, { threadId = 1 }, function() end)
  end
end

function dap.session()
  return current
end

return dap
