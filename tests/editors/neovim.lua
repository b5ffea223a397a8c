-- Edits the files of neovim.test.js as a person would, and prints what Neovim showed.

local PATIENCE_MS = 60000
local seen = {}

local function wait_for(what, look)
  local found
  vim.wait(PATIENCE_MS, function()
    found = look()
    return found ~= nil and found ~= false
  end, 10)
  return found or error("waited in vain for " .. what .. ": " .. vim.inspect(vim.diagnostic.get(0)))
end

local function go_to(pattern)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern, "c") > 0, pattern)
end

-- The text that each error underlines.
local function marked(count)
  return wait_for("errors", function()
    local errors = vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
    return #errors == count and vim.tbl_map(function(each)
      return vim.fn.getline(each.lnum + 1):sub(each.col + 1, each.end_col)
    end, errors)
  end)
end

local function verdicts(start)
  return wait_for(start, function()
    local lines = vim.tbl_map(function(each)
      return each.message:match("[^\n]*")
    end, vim.diagnostic.get(0))
    return lines[1] and vim.startswith(lines[1], start) and lines
  end)
end

local function hover()
  vim.lsp.buf.hover()
  return wait_for("a pop-up", function()
    for _, window in ipairs(vim.api.nvim_list_wins()) do
      if vim.api.nvim_win_get_config(window).relative ~= "" then
        local lines = vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, true)
        vim.api.nvim_win_close(window, true)
        return table.concat(lines, "\n"):match("⊢[^\n]*")
      end
    end
  end)
end

local function ask(method, params)
  params.textDocument = vim.lsp.util.make_text_document_params()
  local _, reply = next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, PATIENCE_MS))
  return reply.result
end

local function processes(file)
  vim.cmd("edit " .. vim.fn.fnameescape(file))
  seen.marked = marked(1)

  go_to("zeor")
  vim.ui.select = function(actions, _, choose)
    choose(actions[1], 1)
  end
  vim.lsp.buf.code_action()
  seen.verdicts = verdicts("same")
  seen.mended = vim.fn.getline(".")

  go_to([[nat = o.s; \zszero]])
  seen.hover = hover()
  local line = vim.fn.line(".")
  vim.lsp.buf.definition()
  seen.definition = wait_for("a jump", function()
    return vim.fn.line(".") ~= line and vim.api.nvim_win_get_cursor(0)
  end)
  seen.outline = vim.tbl_map(function(symbol)
    return symbol.name
  end, ask("documentSymbol", {}))

  go_to([[nat = o.\zss; zero]])
  vim.cmd("normal! is; o.")
  seen.edited = verdicts("same: r")
  go_to([[nat = o.\zss; o]])
  local encoding = vim.lsp.get_client_by_id(1).offset_encoding
  seen.labels = vim.tbl_map(function(item)
    return item.label
  end, ask("completion", vim.lsp.util.make_position_params(0, encoding)).items)
end

local journeys = {
  processes = function()
    processes("a 😀%.sill")
  end,
  markdown = function()
    processes("notes.md")
  end,
  rewriting = function()
    vim.cmd("edit coins.mrs")
    seen.marked = marked(2)
    vim.cmd([[silent 1s/😀/a/ | silent 1s/ c)/)/]])
    seen.verdicts = verdicts("rich")
  end,
}

return function(name)
  local ok, trouble = xpcall(journeys[name], debug.traceback)
  io.stdout:write(vim.json.encode(seen))
  io.stderr:write(trouble or "")
  vim.cmd(ok and "qall!" or "cquit")
end
