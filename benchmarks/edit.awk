# Makes one random slip in a grammar as `unleft rewrite` prints it: awk -v seed=N -f edit.awk GRAMMAR
# A symbol is left out, put in, replaced or swapped with the next, or an alternative is left out.

function below(end) { return int(rand() * end) }

function edited(body,    word, count, at, kind, held, text, i) {
    count = body == "ε" ? 0 : split(body, word, " ")
    at = 1 + below(count)
    kind = count == 0 ? 1 : below(5)
    if (kind == 0) word[at] = ""
    if (kind == 1) word[at] = symbol[below(symbols)] " " word[at]
    if (kind == 2) word[at] = symbol[below(symbols)]
    if (kind == 3 && at < count) { held = word[at]; word[at] = word[at + 1]; word[at + 1] = held }
    if (kind == 4) return ""
    for (i = 1; i <= count || i == 1; i++) if (word[i] != "") text = text (text == "" ? "" : " ") word[i]
    return text == "" ? "ε" : text
}

BEGIN { symbols = productions = 0 }

$2 != "->" { print; next }

{
    alternatives[$1] = split(substr($0, length($1) + 5), bodies, / \| /)
    for (i = 1; i <= alternatives[$1]; i++) { head[productions] = $1; body[productions++] = bodies[i] }
    for (i = 3; i <= NF; i++) if ($i != "|" && $i != "ε") symbol[symbols++] = $i
}

END {
    srand(seed)
    do {
        chosen = below(productions)
        changed = edited(body[chosen])
    } while (changed == body[chosen] || (changed == "" && alternatives[head[chosen]] == 1))
    print "# " head[chosen] " -> " body[chosen] " became " (changed == "" ? "nothing" : changed)
    body[chosen] = changed
    for (i = 0; i != productions; i++) if (body[i] != "") print head[i] " -> " body[i]
}
