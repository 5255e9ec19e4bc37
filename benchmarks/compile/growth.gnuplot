# Needs the variables `folder` and `compiler`.
set terminal svg size 640,380 background "white"
set output folder . "/growth.svg"
set xlabel "productions"
set ylabel "CPU seconds to compile, " . compiler
set xrange [0:*]
set yrange [0:*]
set key top left
set grid
plot for [shape in "chain ring wide groups"] folder . "/" . shape . ".dat" using 1:2 with linespoints linewidth 2 title shape
