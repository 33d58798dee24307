# Turns the output of `size` and the board's usage lines into Markdown.
BEGIN {
    print "| Linked | Flash, bytes |\n|---|---|"
}
$NF ~ /\.alone$/ {
    gsub(/.*\/|\.alone/, "", $NF)
    print "| " $NF " | " $1 " |"
}
$NF ~ /activeset_only\.o$/ {
    print "| the whole object, with every engine but activeset switched off | " $1 " |"
}
$1 == "usage" && $7 == 0 {
    jobs = jobs "| " $2 " | " $3 " | " $4 " | " $5 " | " $6 " |\n"
}
$1 == "usage" && $7 > 0 {
    limits = limits sprintf("| %s | %d | %d | %d | %.1f |\n", $2, $7, $6, $5, $5 / $7)
}
END {
    print "\n| Job | Buffer, bytes | Stack, bytes | Instructions | Work |"
    print "|---|---|---|---|---|\n" jobs
    print "| Job | Work limit | Work | Instructions | Per unit of the limit |"
    printf "|---|---|---|---|---|\n%s", limits
}
