-- Overhear for Neovim 0.7 and later. Put this file in ~/.config/nvim/plugin.

local KEYWORDS = {
  sill = "type proc assume context law rec corec fix unfold send recv close wait case",
  mrs = "rule init reach never eventually forall exists mod",
}

local client

local function attach(buffer)
  if vim.fn.executable("overhear") == 0 then
    return vim.notify_once("The overhear command is not on the PATH.", vim.log.levels.WARN)
  end
  local config = { name = "overhear", cmd = { "overhear", "lsp" } }
  if vim.lsp.start then
    vim.lsp.start(config, { bufnr = buffer })
  else
    client = client and vim.lsp.get_client_by_id(client) and client or vim.lsp.start_client(config)
    vim.lsp.buf_attach_client(buffer, client)
    vim.bo[buffer].omnifunc = "v:lua.vim.lsp.omnifunc"
    vim.bo[buffer].tagfunc = "v:lua.vim.lsp.tagfunc"
    vim.keymap.set("n", "K", vim.lsp.buf.hover, { buffer = buffer })
  end
end

vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
  pattern = { "*.sill", "*.mrs" },
  callback = function(event)
    vim.bo[event.buf].filetype = vim.fn.fnamemodify(event.file, ":e")
    vim.bo[event.buf].commentstring = "// %s"
  end,
})

vim.api.nvim_create_autocmd("Syntax", {
  pattern = { "sill", "mrs" },
  callback = function(event)
    vim.cmd("syntax keyword Keyword " .. KEYWORDS[event.match] .. " | syntax match Comment +//.*+")
  end,
})

vim.api.nvim_create_autocmd("FileType", {
  pattern = { "sill", "mrs", "markdown", "quarto" },
  callback = function(event)
    attach(event.buf)
  end,
})
