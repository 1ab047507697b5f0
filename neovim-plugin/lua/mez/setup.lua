-- :MezInit: from a handout's BNF to a mez.toml and a first program, in the working folder.

local server = require("mez.server")

local M = {}

--- Never overwrites.
local function create(file)
  local descriptor, reason, code = vim.uv.fs_open(file.name, "wx", 438)
  if not descriptor then
    server.complain(
      code == "EEXIST" and file.name .. " is there already, and was left as it is." or reason
    )
    return false
  end
  assert(vim.uv.fs_write(descriptor, file.text))
  vim.uv.fs_close(descriptor)
  return true
end

local function open(files)
  for index, file in ipairs(files) do
    if create(file) then
      vim.cmd((index == 1 and "hide edit " or "leftabove vsplit ") .. vim.fn.fnameescape(file.name))
    elseif index == 1 then
      return
    end
  end
end

local function put(question, answer)
  local hint = question.hint ~= "" and ("The handout says: %s\n"):format(question.hint) or ""
  local prompt = question.problem ~= "" and question.problem .. "\n" .. question.prompt
    or hint .. question.prompt
  vim.cmd.redraw()
  if #question.choices > 0 then
    -- No choice leaves a marked line in the file.
    vim.ui.select(question.choices, { prompt = prompt }, function(choice)
      answer(choice or "")
    end)
  else
    local default = question.default ~= "" and (" [Enter: %s]"):format(question.default) or ""
    vim.ui.input({ prompt = prompt .. default .. " " }, answer)
  end
end

local function interview(handout, answers)
  local step, failure = server.ask("mez/init", { handout = handout, answers = answers })
  if failure then
    server.complain(failure)
  elseif not step then
    server.complain_of_absence()
  elseif step.files then
    vim.cmd.redraw()
    open(step.files)
  else
    put(step.question, function(reply)
      if reply then
        answers[step.question.id] = reply
        interview(handout, answers)
      end
    end)
  end
end

---@param buffer integer Holds the handout, unless `path` names a file that does.
---@param path? string
function M.start(buffer, path)
  if vim.uv.fs_lstat("mez.toml") then
    return server.complain("this folder has a mez.toml already. Edit it, or :cd to another folder.")
  elseif path then
    path = vim.fn.expand(path)
    if vim.fn.filereadable(path) == 0 then
      return server.complain(path .. " cannot be read.")
    end
    buffer = vim.fn.bufadd(path)
    vim.fn.bufload(buffer)
  end
  local handout = table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, true), "\n")
  if vim.trim(handout) == "" or vim.startswith(handout, "%PDF") then
    return server.complain("paste the handout's text into a buffer, then type :MezInit again.")
  end
  interview(handout, vim.empty_dict())
end

return M
