# The picture of figure.toml, as nearly as gnuplot draws it.
set terminal pngcairo size 1600, 1200
set output "gnuplot.png"
unset key
unset colorbox
set xlabel "x"
set ylabel "y"
set zlabel "z"
set xrange [-3:3]
set yrange [-3:3]
set xyplane 0
set view 58, 32
set samples 101
set isosamples 101
set pm3d depthorder
array steps[400]
do for [i = 1:400] { steps[i] = 6 * pi * (i - 1) / 399 }
splot sin(x) * cos(y) with pm3d, \
    steps using (2 * cos($2)):(2 * sin($2)):($2 / (2 * pi) - 1.5) \
    with lines linewidth 2 linecolor "red"
