-- Starts `sched lsp` for .sched files. Copy this to ~/.config/nvim/plugin/. It needs Neovim 0.7 or later.
local config = { name = "sched", cmd = { "sched", "lsp" }, root_dir = vim.fn.getcwd() }
---@type integer?
local client

vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
  pattern = "*.sched",
  callback = function()
    vim.bo.filetype = "sched"
    vim.bo.commentstring = "# %s"
    if vim.lsp.start then
      vim.lsp.start(config)
    else -- Neovim 0.7
      client = client or vim.lsp.start_client(config)
      vim.lsp.buf_attach_client(0, client)
      vim.bo.omnifunc = "v:lua.vim.lsp.omnifunc"
    end
  end,
})
