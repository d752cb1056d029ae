[1 -2.0 1e20 true nil "a" `b name {[]} ($ T [] 7 $)] >json print
                                                    # prints: [1,-2.0,1e+20,true,null,"a","b","name",[[]],7]
"\"\\\t\1é" >json print                             # prints: "\"\\\t\u0001é"
[["b" []] [1 "x"]] >map put "c" ([] >map) >json print   # prints: {"b":[],"1":"x","c":{}}
[[[1] 2]] >map >json                                # → none  # fails: JSON has no keys of type List
0 ln >good drop_err >json                           # → none  # fails: JSON has no number -inf

' {"z": [1, -0.5, 2e3, true, null], "a": {}} ' from_json   # → >map([["z", [1, -0.5, 2000.0, true, nil]], ["a", >map([])]])
'"\\u00e9\\ud83d\\ude00"' from_json                 # → "é😀"
"9223372036854775807" from_json  "9223372036854775808" from_json type   # → 9223372036854775807 "Big"
0.1 + 0.2 dup >json from_json .==                   # → true

"" from_json                                        # → none  # fails: expected a value, found the end
"[1,\n 2 3]" from_json                              # → none  # fails: line 2, column 4: expected `,` or `]`
"{a: 1}" from_json                                  # → none  # fails: expected a key in double quotes
["[1,]" "01" "1e999" "nul" "1 2" '{"a" 1}' '"a' '"\\x"' '"\\ud8"' "[}" '{"a":1,}' "+1" "1."]
all? {from_json none? nip}  count_errors            # → true 13  # fails: bad JSON

'[[], {}, [{"a": {"b": 1}, "c": "é"}], 2]' from_json >json_pretty
# → "[\n  [],\n  {},\n  [\n    {\n      \"a\": {\n        \"b\": 1\n      },\n      \"c\": \"é\"\n    }\n  ],\n  2\n]"
