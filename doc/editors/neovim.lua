vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
  pattern = "*.pi",
  callback = function()
    vim.bo.filetype, vim.bo.commentstring = "pi", "-- %s"
    vim.bo.omnifunc = "v:lua.vim.lsp.omnifunc"
    local server = { name = "pi-forall", cmd = { "pi-forall", "lsp" }, root_dir = vim.fn.getcwd() }
    if vim.lsp.start then
      vim.lsp.start(server)
    else -- Neovim 0.7
      vim.g.pi_forall = vim.g.pi_forall or vim.lsp.start_client(server)
      vim.lsp.buf_attach_client(0, vim.g.pi_forall)
    end
    for keys, action in pairs({ K = "hover", gd = "definition", gra = "code_action" }) do
      vim.keymap.set("n", keys, vim.lsp.buf[action], { buffer = true })
    end
  end,
})
