-- Counts the words of a text, most frequent first.
local function count(text)
  local seen, words <const> = {}, {}
  for word in text:lower():gmatch "%a+" do
    if not seen[word] then words[#words + 1] = word end
    seen[word] = (seen[word] or 0) + 1
  end
  table.sort(words, function(a, b) return seen[a] > seen[b] end)
  return words, seen
end

local words, seen = count [[the cat saw the dog]]
print(words[1] .. ": " .. seen[words[1]])
