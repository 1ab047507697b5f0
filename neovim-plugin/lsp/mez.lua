---@type vim.lsp.Config
return {
  cmd = { require("mez.server").find("mez-lsp") or "mez-lsp" },
  filetypes = vim.tbl_keys(require("mez.languages")),
  capabilities = { experimental = { mezRun = true } },
  handlers = {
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
  on_exit = vim.schedule_wrap(function(_, _, client_id)
    require("mez.run").on_server_exit(client_id)
  end),
}
