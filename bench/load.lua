-- wrk's script: sends the bodies in a file, one a line, and checks every answer. A line that is a path is sent as a GET.
-- Arguments: the file, where in it to start (0 to 1), a tag that no other run has, and the number of connections.
local ffi = require("ffi")
ffi.cdef [[
  struct timespec { long seconds, nanoseconds; };
  int clock_gettime(int, struct timespec *);
  int usleep(unsigned);
]]
local ACCEPT_MICROSECONDS = 30000
local MONOTONIC, time = 1, ffi.new("struct timespec")

local function now()
  ffi.C.clock_gettime(MONOTONIC, time)
  return tonumber(time.seconds) + tonumber(time.nanoseconds) / 1e9
end

local SLASH = ("/"):byte()

local bodies, head, afterPath, tag, wave, began, worker
local sent, answered = 0, 0
-- These are global, so that done() can get them from the thread.
wrong, example, rate = 0, "", 0

function setup(thread)
  worker = thread
end

function init(args)
  bodies, tag, wave = assert(io.open(args[1])), args[3], tonumber(args[4])
  bodies:seek("set", math.floor(bodies:seek("end") * tonumber(args[2])))
  bodies:read()
  head = wrk.format("POST"):sub(1, -3) .. "Content-Length: "
  afterPath = wrk.format("GET", "/"):sub(#"GET /" + 1)
end

function request()
  local body = bodies:read()
  if not body then
    bodies:seek("set")
    body = bodies:read()
  end
  sent = sent + 1
  -- Node accepts one connection for each turn of its loop, so a busy server would keep some waiting for most of a round.
  -- Let it take them all while it is idle. wrk's first call is a trial, made before it connects.
  if sent == 2 then ffi.C.usleep(ACCEPT_MICROSECONDS) end
  if body:byte() == SLASH then return "GET " .. body .. afterPath end
  if body:find("_UNIQUE_", 1, true) then body = body:gsub("_UNIQUE_", tag .. sent) end
  return head .. #body .. "\r\n\r\n" .. body
end

function response(status, _, body)
  -- Every right answer holds someone's email address.
  if status ~= 200 or body:find('errors":', 1, true) or not body:find("@example.org", 1, true) then
    wrong, example = wrong + 1, status .. " " .. body:sub(1, 1000)
  end
  -- wrk's own rate leaves out the requests under way at the end, which would cost a slow server up to a fifth of a short
  -- round. So time whole waves of one answer for each connection, from the end of the first.
  answered = answered + 1
  if answered == wave then
    began = now()
  elseif answered % wave == 0 then
    rate = (answered - wave) / (now() - began)
  end
end

function done(summary, latency)
  local errors, seconds = summary.errors, summary.duration / 1e6
  local timed = worker:get("rate")
  print(string.format('{"perSecond":%.1f,"p99Milliseconds":%.2f,"loadBusy":%.2f,"answers":%d,"failures":%d}',
    timed > 0 and timed or summary.requests / seconds, latency:percentile(99) / 1000, os.clock() / seconds,
    summary.requests, worker:get("wrong") + errors.connect + errors.read + errors.write + errors.timeout))
  print(worker:get("example"))
end
