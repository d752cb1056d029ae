"2024-02-29" parse_time "%F"  "1970-02" parse_time "%Y-%m"  "01:30 PM" parse_time "%I:%M %p"   # → 1709164800 2678400 48600
["+0100" "+01:00" "Z"] map {@>z "1970-01-01T01:00:00" + z parse_time "%FT%T%z"}   # → [0, 0, 3600]
"Thu, 01 Jan 1970 00:01:00 GMT" parse_time "%a, %d %b %Y %T %Z"   # → 60
"1969-12-31 23:59:59.5" parse_time "%F %T%.f"  "-5" parse_time "%s"  "1970 033" parse_time "%Y %j"   # → -1 -5 2764800
"2023-02-29" parse_time "%F"                         # → none  # fails: cannot read "2023-02-29" as "%F"
"2023-02-01 x" parse_time "%F"                       # → none  # fails: cannot read
-1 format_time "%F %T %z %Z"  0.25 format_time "%S%.3f"  -0.5 format_time "%T"   # → "1969-12-31 23:59:59 +0000 UTC" "00.250" "23:59:59"
1_700_000_000_000_000 format_time "%F"               # → none  # fails: outside the years
0 format_time "%!"                                   # → none  # fails: bad pattern "%!"
"9999-12-31 23:59" parse_time "%F %R" format_time "%F %R"   # → "9999-12-31 23:59"
