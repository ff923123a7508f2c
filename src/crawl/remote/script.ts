/**
 * Every change to a crawl in Redis, as one Lua script, so that a page's fate, links and result are stored all or none.
 * KEYS[1] is the crawl's state, and its other keys share that hash tag. The arguments are an operation, its input as
 * JSON, and perhaps a record for the stream of results. It gives nothing if the crawl is gone.
 *
 * A task waits in `backlog` until its host has room and the limit allows it. It is then `out`, as a BullMQ job that the
 * caller adds. BullMQ has no share for each host, so a slow host's jobs would otherwise come to fill every worker.
 */
export const CRAWL_SCRIPT = `
local base = string.sub(KEYS[1], 1, -#'state' - 1)
local function call(command, key, ...) return redis.call(command, base .. key, ...) end
local saved = call('GET', 'state')
if not saved then return false end
local crawl, input, reply = cjson.decode(saved), cjson.decode(ARGV[2]), {}

local MAX_OUT, MAX_IN_ONE_LINE, KEPT_MS, PRESENT_MS, TENDING_MS = 2000, 256, 500, 4000, 900

local function now()
  local time = redis.call('TIME')
  return time[1] * 1000 + math.floor(time[2] / 1000)
end

local function tell(name, value)
  reply[name] = reply[name] or {}
  table.insert(reply[name], value)
end

local function count(fate, change)
  local total = (crawl.counts[fate] or 0) + change
  crawl.counts[fate] = total > 0 and total or nil
end

local function nextNumber()
  crawl.number = crawl.number + 1
  return crawl.number
end

local hosts, changed = {}, {}
local function host(name)
  if not hosts[name] then
    local text = call('HGET', 'hosts', name)
    hosts[name] = text and cjson.decode(text) or { out = 0, waiting = 0, line = {} }
    if not text then crawl.hosts = crawl.hosts + 1 end
  end
  changed[name] = true
  return hosts[name]
end

-- Hosts with tasks that wait are ranked by how many they have out, and then by who has waited longest.
local function rankHosts()
  for name in pairs(changed) do
    local one = hosts[name]
    if one.waiting > 0 then call('ZADD', 'ready', one.out * 2 ^ 36 + nextNumber(), name)
    elseif one.isReady then call('ZREM', 'ready', name) end
    one.isReady = one.waiting > 0
  end
  changed = {}
end

-- The ids whose results must be taken in the order in which they went out.
local function lineOf(name)
  return crawl.ordered == 'all' and crawl.line or crawl.ordered == 'host' and host(name).line or nil
end

local function add(entries, outcome)
  for _, entry in ipairs(entries) do
    local id, name, rank, order, skip = unpack(entry)
    local before = call('HGET', 'seen', id)
    if not before or (before ~= '' and not skip) then
      call('HSET', 'seen', id, skip or '')
      if before then count(before, -1) end
      count(skip or 'waiting', 1)
      if not skip then
        call('ZADD', 'backlog', 0, string.format('%s %s%010x %s %s', name, rank, nextNumber(), id, order))
        host(name).waiting = host(name).waiting + 1
      end
      if outcome and (skip or not crawl.isDetached) then
        outcome.added = outcome.added or {}
        table.insert(outcome.added, { order, skip })
      end
    end
  end
end

local function post(record, outcome)
  local text = cjson.encode(outcome)
  call('XADD', 'results', '*', 'record', record, 'outcome', text)
  crawl.unread, crawl.bytes = crawl.unread + 1, crawl.bytes + #record + #text
end

local function send(id, order)
  call('HSET', 'out', id, order)
  crawl.out = crawl.out + 1
  tell('jobs', { id, order })
end

local function settle(page, record)
  local fate, outcome = page.fate, { cookies = crawl.cookies }
  for _, key in ipairs(page.claims or {}) do
    if call('HSETNX', 'claims', key, outcome.first or page.owner) == 0 and not outcome.first then
      local owner = call('HGET', 'claims', key)
      if string.sub(owner, 1, #page.id) ~= page.id then fate, outcome.first = 'duplicate', owner end
    end
  end
  if page.cover and fate == 'page' then call('HSETNX', 'seen', page.cover, '') end
  if page.landing and call('HSETNX', 'claims', page.landing.key, '') == 1 then
    crawl.folders = call('RPUSH', 'folders', page.landing.folder)
    if page.landing.order then call('RPUSH', 'unlisted', page.landing.order) end
  end
  add(page.found or {}, outcome)
  crawl.out = crawl.out - 1
  if page.host then
    host(page.host).out = host(page.host).out - 1
    count('waiting', -1)
    count(fate, 1)
    -- Its starter may be about to send more for this host, so others leave a slot free.
    if crawl.isSteered and host(page.host).out == 0 then crawl.keptUntil = now() + KEPT_MS end
  else crawl.isListing = false end
  if crawl.isSteered then call('HDEL', 'seen', page.id) end
  post(record, outcome)
end

local function admit()
  rankHosts()
  if not crawl.isOpen or crawl.hasEnded or crawl.isListing then return end
  local wanted = (crawl.limit or math.huge) - (crawl.counts.page or 0) - (crawl.counts.unchanged or 0)
  local function waiting() return (crawl.counts.waiting or 0) - crawl.out end
  if crawl.out == 0 and not crawl.isSteered and (wanted <= 0 or waiting() == 0) then
    local lists = wanted > 0 and call('LPOP', 'unlisted')
    if lists then
      crawl.isListing = true
      return send('lists' .. nextNumber(), lists)
    end
    crawl.hasEnded = true
    -- A starter that stays still needs the last cookies, and then removes everything.
    local spent = { 'access', 'cookies', 'cookie-order', 'seen', 'claims', 'backlog' }
    for _, key in ipairs(crawl.isDetached and spent or {}) do call('UNLINK', key) end
    return post('', { isEnd = true })
  end
  local most = math.min(wanted, crawl.slots + (crawl.ordered == 'all' and MAX_IN_ONE_LINE or MAX_OUT))
  if not crawl.isDetached and not crawl.isSteered then most = math.min(most, crawl.perHost * crawl.hosts - crawl.unread) end
  local free
  while crawl.out < most and waiting() > 0 and crawl.bytes < crawl.maxBytes do
    local name, score = unpack(call('ZRANGE', 'ready', 0, 0, 'WITHSCORES'))
    local out = math.floor(score / 2 ^ 36)
    if out >= crawl.perHost then break end
    if out > 0 and crawl.out + 1 >= crawl.slots then
      free = free or crawl.slots + call('ZCARD', 'pages:delayed') + call('HLEN', 'held') / 2
        - (crawl.keptUntil and crawl.hasOtherHosts and now() < crawl.keptUntil and 1 or 0)
      if crawl.out >= free then break end
    end
    local member = call('ZRANGEBYLEX', 'backlog', '[' .. name .. ' ', '+', 'LIMIT', 0, 1)[1]
    local id, order = string.match(member, ' (%S+) (%S+)$')
    call('ZREM', 'backlog', member)
    host(name).out, host(name).waiting = out + 1, host(name).waiting - 1
    local line = lineOf(name)
    if line then table.insert(line, id) end
    send(id, order)
    rankHosts()
  end
end

local operations = {}

function operations.restore()
  for _, pair in ipairs(input.seen or {}) do call('HSET', 'seen', pair[1], pair[2]) end
  for _, pair in ipairs(input.claims or {}) do call('HSET', 'claims', pair[1], pair[2]) end
  for _, landing in ipairs(input.landings or {}) do
    call('HSET', 'claims', landing.key, '')
    crawl.folders = call('RPUSH', 'folders', landing.folder)
    if landing.order then call('RPUSH', 'unlisted', landing.order) end
  end
  for fate, total in pairs(input.counts or {}) do count(fate, total) end
end

function operations.add()
  local outcome = ARGV[3] and {}
  add(input.entries or {}, outcome)
  if outcome then post(ARGV[3], outcome) end
  crawl.isOpen = crawl.isOpen or input.opens
  crawl.hasOtherHosts = crawl.hasOtherHosts or crawl.hosts > 1
  admit()
end

-- Of the workers that have run a task, only the first counts.
function operations.settle()
  if call('HDEL', 'out', input.id) == 0 then return end
  local line = input.host and lineOf(input.host)
  if line and line[1] ~= input.id then
    call('HSET', 'held', input.id, ARGV[2], 'record ' .. input.id, ARGV[3])
    return admit()
  end
  settle(input, ARGV[3])
  reply.isSettled = true
  while line and table.remove(line, 1) and line[1] do
    local page, record = unpack(call('HMGET', 'held', line[1], 'record ' .. line[1]))
    if not page then break end
    call('HDEL', 'held', line[1], 'record ' .. line[1])
    settle(cjson.decode(page), record)
  end
  admit()
end

function operations.look() end

function operations.acknowledge()
  reply.removed = call('XDEL', 'results', unpack(input.ids))
  if reply.removed > 0 then
    crawl.unread, crawl.bytes = crawl.unread - reply.removed, math.max(0, crawl.bytes - input.bytes)
    crawl.collected, crawl.destination = crawl.collected + (input.pages or 0), input.destination
  end
  admit()
end

function operations.cookies()
  for _, pair in ipairs(crawl.hasEnded and {} or input.changes) do
    crawl.cookies = crawl.cookies + 1
    call('HSET', 'cookies', pair[1], pair[2])
    call('ZADD', 'cookie-order', crawl.cookies, pair[1])
  end
  reply.version = crawl.cookies
  for _, name in ipairs(call('ZRANGEBYSCORE', 'cookie-order', '(' .. input.since, '+inf')) do
    tell('cookies', call('HGET', 'cookies', name))
  end
end

-- Asks for the crawl's key, or gives it to the machines that have asked.
function operations.keys()
  for _, pair in ipairs(input.grants or {}) do
    call('HSET', 'keys', pair[1], pair[2])
    call('SREM', 'asking', pair[1])
  end
  if input.machine then reply.key = call('HGET', 'keys', 'anyone') or call('HGET', 'keys', input.machine) or nil end
  if input.machine and not reply.key then call('SADD', 'asking', input.machine) end
end

-- Called each second by all who take part.
function operations.beat()
  local time = now()
  if input.worker then
    input.at = time
    call('HSET', 'workers', input.worker, cjson.encode(input))
  end
  if input.collector and (crawl.collector == input.collector or time > (crawl.collectedAt or 0) + PRESENT_MS) then
    crawl.collector, crawl.collectedAt = input.collector, input.hasLeft and 0 or time
  end
  for _, machine in ipairs(call('SMEMBERS', 'asking')) do tell('asking', machine) end
  local isDue = time >= crawl.tendedAt + TENDING_MS
  if input.worker and not isDue and not input.isNew then return end
  local slots = 0
  for _, text in ipairs(call('HVALS', 'workers')) do
    local worker = cjson.decode(text)
    if time - worker.at < PRESENT_MS then
      slots = slots + (worker.slots or 0)
      tell('workers', worker)
    else call('HDEL', 'workers', worker.worker) end
  end
  if slots > 0 then crawl.slots = slots end
  if isDue then
    crawl.tendedAt = time
    -- Whoever was to add these jobs may have died first.
    for _, id in ipairs(call('HKEYS', 'out')) do
      if call('EXISTS', 'pages:page-' .. id) == 0 then tell('jobs', { id, call('HGET', 'out', id) }) end
    end
  end
  admit()
end

operations[ARGV[1]]()
rankHosts()
for name, one in pairs(hosts) do
  if one.out + one.waiting > 0 then call('HSET', 'hosts', name, cjson.encode(one))
  else
    call('HDEL', 'hosts', name)
    crawl.hosts = crawl.hosts - 1
  end
end
local text = cjson.encode(crawl)
if text ~= saved then call('SET', 'state', text) end
return { text, cjson.encode(reply) }
`;

/** The keys that the script may make, beside BullMQ's. */
export const CRAWL_KEYS = [
  ...['state', 'brief', 'access', 'keys', 'asking', 'workers', 'results', 'cookies', 'cookie-order'],
  ...['seen', 'claims', 'backlog', 'hosts', 'ready', 'out', 'held', 'folders', 'unlisted', 'traps', 'robots'],
];
