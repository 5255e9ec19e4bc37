# Prints a left-recursive grammar of about `count` productions, in the given `shape`.
BEGIN {
    if (shape == "chain") {
        print "r0 -> r0 x | r1"
        for (i = 1; i < count - 2; i++) print "r" i " -> r" (i + 1) " x"
        print "r" i " -> y"
    } else if (shape == "ring") {
        for (i = 1; i < count - 1; i++) print "r" i " -> r" (i + 1) " x"
        print "r" i " -> r1 x | y"
    } else if (shape == "wide") {
        print "r -> y"
        for (i = 1; i < count; i++) print (i % 2 ? "| r k" : "| k") i
    } else if (shape == "groups") {
        for (i = 1; i <= count / 4; i++) print "a" i " -> b" i " x | y a" (i + 1) "\nb" i " -> a" i " z | w"
    }
}
