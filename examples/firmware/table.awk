# Turns the output of `size` and the board's usage lines into Markdown, beside the goals.
function against(bytes, goal) {
    return bytes " | " (goal ? goal * 1024 (bytes > goal * 1024 ? ", missed" : "") : "")
}
BEGIN {
    flash["closest_vector"] = flash["lattice"] = flash["ambiguities"] = 16
    flash["ellipsoid"] = 24
    flash["activeset"] = 32
    flash["solve"] = flash["everything"] = 128
    ram["gnss"] = 8
    ram["dense"] = 24
    ram["ternary"] = 64
    stack = 2
    print "| Linked | Flash, bytes | Goal |\n|---|---|---|"
}
$NF ~ /\.alone$/ {
    gsub(/.*\/|\.alone/, "", $NF)
    print "| " $NF " | " against($1, flash[$NF]) " |"
}
$1 == "usage" && $7 == 0 {
    jobs = jobs "| " $2 " | " against($3, ram[$2]) " | " against($4, stack) " | " $5 " | " $6 " |\n"
}
$1 == "usage" && $7 > 0 {
    limits = limits sprintf("| %s | %d | %d | %d | %.1f |\n", $2, $7, $6, $5, $5 / $7)
}
END {
    print "\n| Job | Buffer, bytes | Goal | Stack, bytes | Goal | Instructions | Work |"
    print "|---|---|---|---|---|---|---|\n" jobs
    print "| Job | Work limit | Work | Instructions | Per unit of the limit |"
    printf "|---|---|---|---|---|\n%s", limits
}
