#!/bin/lua
local function f(a, ...) -- it's "code"
  if a.b[1] == 'x\'\z  y' then return { 1, k = 2 ^ -3; [5] = [==[ ]] ]==] }
  elseif not a then goto done else a:g "s" end
  for i = 1, #a, 0x1p4 do a = a .. i + 1 // 2 --[[ do ]] end
  for k, v in f{} do while k ~= nil or v and true do break end end
  repeat local n <const> = (f)(a) until n >> 1
  ::done:: ;
end
function a.b:c() return function() end, "\u{7F}\065" end
