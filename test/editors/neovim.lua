-- Drives the server from Neovim, and prints what it saw as JSON.
local ok, result = pcall(function()
  local client = vim.lsp.start_client({ name = 'odsl', cmd = vim.fn.json_decode(vim.env.ODSL_COMMAND), root_dir = vim.fn.getcwd() })
  vim.bo.filetype = 'odsl'
  vim.lsp.buf_attach_client(0, client)
  local function await(count)
    assert(vim.wait(30000, function() return #vim.diagnostic.get(0) == count end, 20), 'expected ' .. count .. ' diagnostics')
  end
  local function ask(method, line, character, more)
    local position = { line = line, character = character }
    local params = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = position, range = { start = position, ['end'] = position } }
    return vim.lsp.buf_request_sync(0, 'textDocument/' .. method, vim.tbl_extend('force', params, more or {}), 30000)[client].result
  end

  await(1)
  local found = vim.diagnostic.get(0)[1]
  local seen = { code = found.code or found.user_data.lsp.code, underlined = vim.fn.getline(found.lnum + 1):sub(found.col + 1, found.end_col) }
  seen.hover = ask('hover', 0, 0).contents.value
  seen.completes = #vim.tbl_filter(function(item) return item.label == 'addValue' end, ask('completion', 1, 12).items)
  vim.lsp.util.apply_workspace_edit(ask('codeAction', 1, 0, { context = { diagnostics = {} } })[1].edit, 'utf-16')
  await(0)
  seen.fixed = vim.fn.getline(2)
  return seen
end)
io.stdout:write(vim.fn.json_encode(ok and result or { failure = result }))
vim.cmd('qall!')
