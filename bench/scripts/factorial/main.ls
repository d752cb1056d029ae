# The number of the digits of N!, and their sum.
get_line >num @>n
1 >big 1 range n each {.*} >string chars map {>num}
len* print sp sum println
