-- Attaches Inkling to the buffers that one of its grammars claims, and to no others.
--
-- Only the server knows which those are. So a buffer is first opened there by name alone, with no
-- text, and attached once `inkling/languages` gives it a grammar. vim.lsp.enable() cannot do this,
-- and never attaches to a file of unknown type.
local M = {}

-- "" is any file that Neovim does not know.
local DEFAULT_FILETYPES = { "", "conf", "text" }
-- After this long, the file is saved as it is.
local FORMAT_PATIENCE_MS = 5000

local options = {}
-- By buffer: { client = ..., uri = ..., is_attached = ..., text = ... }.
local known = {}
-- By URI, as the server last told it: whether a grammar claims the file, or a fence in it.
local claimed = {}

-- In a package this file is share/inkling/nvim/lua/inkling.lua, and the program is bin/inkling.
local function default_command()
  local here = vim.fs.dirname(vim.fs.abspath(debug.getinfo(1, "S").source:sub(2)))
  local program = vim.fn.has("win32") == 1 and "inkling.exe" or "inkling"
  local packaged = vim.fs.normalize(here .. "/../../../../bin/" .. program, { expand_env = false })
  local is_packaged = vim.endswith(here, "/share/inkling/nvim/lua")
  return { is_packaged and vim.fn.executable(packaged) == 1 and packaged or "inkling" }
end

local function is_markdown(buffer)
  return options.fences and vim.bo[buffer].filetype == "markdown"
end

-- The lines that open and close fences, with a blank one between, show which languages they have.
local function fence_lines(buffer)
  local lines = is_markdown(buffer) and vim.api.nvim_buf_get_lines(buffer, 0, -1, false) or {}
  local function is_fence(line)
    return line:find("```", 1, true) or line:find("~~~", 1, true)
  end
  return vim.iter(lines):filter(is_fence):join("\n\n")
end

local function ask_about(buffer, client)
  local uri, text = vim.uri_from_bufnr(buffer), fence_lines(buffer)
  known[buffer] = { client = client, uri = uri, is_attached = false, text = text }
  client:notify("textDocument/didOpen", {
    textDocument = { uri = uri, languageId = vim.bo[buffer].filetype, version = 0, text = text },
  })
end

local function forget(buffer)
  local entry = known[buffer]
  known[buffer] = nil
  if not entry or entry.client:is_stopped() then
    return
  end
  if not entry.is_attached then
    entry.client:notify("textDocument/didClose", { textDocument = { uri = entry.uri } })
  elseif vim.lsp.buf_is_attached(buffer, entry.client.id) then
    vim.lsp.buf_detach_client(buffer, entry.client.id)
  end
end

local function attach(buffer, client)
  forget(buffer)
  known[buffer] = { client = client, uri = vim.uri_from_bufnr(buffer), is_attached = true }
  vim.lsp.buf_attach_client(buffer, client.id)
end

local function is_grammar(buffer)
  local extension = vim.fn.fnamemodify(vim.api.nvim_buf_get_name(buffer), ":e")
  return extension == "inkling" or extension == "g4"
end

local function follow_languages(_, params, context)
  claimed = {}
  for _, document in ipairs(params.documents) do
    claimed[document.uri] = type(document.grammar) == "string" or document.fences == true
  end
  for _, buffer in ipairs(vim.tbl_keys(known)) do
    local entry = known[buffer]
    if entry.client.id == context.client_id and not is_grammar(buffer) then
      if claimed[entry.uri] and not entry.is_attached then
        attach(buffer, entry.client)
      elseif claimed[entry.uri] == false and entry.is_attached and not is_markdown(buffer) then
        forget(buffer)
        ask_about(buffer, entry.client)
      end
    end
  end
end

local consider

local function client_for(buffer)
  local id = vim.lsp.start({
    name = "inkling",
    cmd = options.cmd,
    root_dir = vim.fs.root(buffer, ".git") or vim.fn.getcwd(),
    init_options = {
      hints = options.hints,
      fences = options.fences,
      fenceErrors = options.fence_errors,
      notifications = { languages = true },
    },
    handlers = { ["inkling/languages"] = follow_languages },
    on_init = function()
      vim.iter(vim.api.nvim_list_bufs()):each(vim.schedule_wrap(consider))
    end,
    on_attach = function(_, attached)
      vim.lsp.inlay_hint.enable(options.hints, { bufnr = attached })
      vim.bo[attached].omnifunc = "v:lua.vim.lsp.omnifunc"
      -- `gq` must go on wrapping prose.
      if is_markdown(attached) and vim.bo[attached].formatexpr:find("vim.lsp", 1, true) then
        vim.bo[attached].formatexpr = ""
      end
    end,
  }, { bufnr = buffer, attach = false })
  return id and vim.lsp.get_client_by_id(id)
end

function consider(buffer)
  if not vim.api.nvim_buf_is_loaded(buffer) or vim.api.nvim_buf_get_name(buffer) == "" then
    return
  end
  local entry = known[buffer]
  local is_known = entry and entry.uri == vim.uri_from_bufnr(buffer) and not entry.client:is_stopped()
  if is_known and (entry.is_attached or entry.text == fence_lines(buffer)) then
    return
  end
  forget(buffer)
  local may_be_ours = is_grammar(buffer)
    or vim.list_contains(DEFAULT_FILETYPES, vim.bo[buffer].filetype)
    or vim.list_contains(options.filetypes, vim.bo[buffer].filetype)
    or fence_lines(buffer) ~= ""
  local client = may_be_ours and vim.bo[buffer].buftype == "" and client_for(buffer)
  -- One that is still starting comes back here.
  if not client or not client.initialized then
    return
  end
  -- A grammar's unsaved text counts in place of its file, so it is never opened empty.
  -- A reloaded file is closed and opened so quickly that the server may have no change to tell.
  if is_grammar(buffer) or claimed[vim.uri_from_bufnr(buffer)] then
    attach(buffer, client)
  else
    ask_about(buffer, client)
  end
end

-- Moving the caret away takes the mark and the hint with it.
local function send_caret(event)
  local entry = known[event.buf]
  if entry and entry.is_attached and not entry.client:is_stopped() then
    local caret = vim.lsp.util.make_position_params(0, entry.client.offset_encoding)
    entry.client:notify("inkling/caret", caret)
  end
end

local function explain()
  local entry = known[vim.api.nvim_get_current_buf()]
  if not entry or not entry.is_attached or entry.client:is_stopped() then
    return vim.notify("Inkling: no grammar matches this file.")
  end
  local caret = vim.lsp.util.make_position_params(0, entry.client.offset_encoding)
  entry.client:request("inkling/explain", caret, function(failure, result)
    if not result then
      return vim.notify("Inkling: " .. (failure and failure.message or "this file is not served."))
    end
    local lines = vim.split(result.text, "\n", { trimempty = true })
    vim.lsp.util.open_floating_preview(lines, "", { focus_id = "inkling/explain" })
  end, 0)
end

local function format(event)
  local entry = known[event.buf]
  if entry and entry.is_attached and not entry.client:is_stopped() then
    vim.lsp.buf.format({ bufnr = event.buf, id = entry.client.id, timeout_ms = FORMAT_PATIENCE_MS })
  end
end

local function style_the_mark()
  vim.api.nvim_set_hl(0, "@lsp.mod.incomplete", { italic = true, underline = true, default = true })
end

--- @class inkling.Options
--- @field cmd? string[]
--- @field filetypes? string[]
--- @field hints? boolean
--- @field format_on_save? boolean
--- @field fences? boolean
--- @field fence_errors? boolean

--- @param given? inkling.Options
function M.setup(given)
  options = vim.tbl_extend("force", {
    cmd = default_command(),
    filetypes = {},
    hints = true,
    format_on_save = false,
    fences = true,
    fence_errors = false,
  }, given or {})
  -- The user's own grammar for Markdown has the whole file.
  options.fences = options.fences and not vim.list_contains(options.filetypes, "markdown")

  local group = vim.api.nvim_create_augroup("inkling", { clear = true })
  local function on(events, callback)
    vim.api.nvim_create_autocmd(events, { group = group, callback = callback })
  end
  -- Later, once the file's type has been detected.
  local consider_soon = vim.schedule_wrap(consider)
  on({ "BufReadPost", "BufNewFile", "BufWritePost", "BufFilePost" }, function(event)
    consider_soon(event.buf)
  end)
  on({ "TextChanged", "TextChangedI" }, function(event)
    if is_markdown(event.buf) then
      consider(event.buf)
    end
  end)
  on({ "BufUnload", "BufFilePre" }, function(event)
    forget(event.buf)
  end)
  on({ "CursorMoved", "CursorMovedI" }, send_caret)
  if options.format_on_save then
    on("BufWritePre", format)
  end
  on("ColorScheme", style_the_mark)
  vim.api.nvim_create_user_command("InklingExplain", explain, {
    desc = "Say why the text at the cursor is tokenized and parsed as it is",
  })

  style_the_mark()
  vim.iter(vim.api.nvim_list_bufs()):each(consider_soon)
end

return M
