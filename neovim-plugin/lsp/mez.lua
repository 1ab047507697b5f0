---@type vim.lsp.Config
return {
  cmd = { require("mez.server").find("mez-lsp") or "mez-lsp" },
  filetypes = require("mez.languages").filetypes,
  capabilities = {
    experimental = { mezRun = true, mezReopen = "open it again with :e ++enc=NAME" },
  },
  -- Each key is sent at once, but the many edits of a rename or a formatting go together.
  flags = { debounce_text_changes = 20 },
  handlers = {
    ["textDocument/publishDiagnostics"] = function(...)
      require("mez.diagnostics").on_publish(...)
    end,
    ["mez/courseChanged"] = function(_, _, context)
      local client = vim.lsp.get_client_by_id(context.client_id)
      if client then
        require("mez.course").refresh(client)
      end
    end,
    ["mez/output"] = function(_, output)
      require("mez.run").on_output(output)
    end,
    ["mez/input"] = function()
      return require("mez.run").on_input()
    end,
  },
  commands = {
    ["mez.runOnVm"] = function(_, context)
      require("mez.run").start(context.bufnr)
    end,
  },
  on_init = function(client)
    require("mez.diagnostics").show_while_typing(client)
  end,
  on_exit = vim.schedule_wrap(function(code, signal, client_id)
    require("mez.run").on_server_exit(client_id)
    if (code ~= 0 or signal ~= 0) and vim.v.exiting == vim.NIL then
      require("mez.server").explain_exit()
    end
  end),
}
