package report

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"github.com/lecast/lecast/internal/system/units"
)

// Cubes has an entry in each slice for each cube that was worked on. To be
// plotted, there must be two cubes, and one of them must have cost something.
type Cubes struct {
	Numbers, Weights, Seconds []float64
	// StandsFor is how many cubes each one stands for.
	StandsFor []float64
	// Cut marks those that were not finished.
	Cut []bool
	// Mean is the forecast's, which allows for the cubes that were cut short or left unsolved.
	Mean float64
}

// Distribution is the histogram of the cubes' costs.
func (c Cubes) Distribution() Figure {
	const bins = 24
	longest := slices.Max(c.Seconds)
	name, unit := timeUnit(longest)
	histogram := &plotter.Histogram{Bins: make([]plotter.HistogramBin, bins), FillColor: pale, LineStyle: draw.LineStyle{Color: blue, Width: 0.75}}
	var cubes float64
	for _, count := range c.StandsFor {
		cubes += count
	}
	for i := range histogram.Bins {
		histogram.Bins[i].Min, histogram.Bins[i].Max = longest/unit*float64(i)/bins, longest/unit*float64(i+1)/bins
	}
	for i, seconds := range c.Seconds {
		histogram.Bins[min(int(seconds/longest*bins), bins-1)].Weight += 100 * c.StandsFor[i] / cubes
	}
	histogram.Bins = slices.DeleteFunc(histogram.Bins, func(bin plotter.HistogramBin) bool { return bin.Weight == 0 })

	f := newFigure("Distribution of cube costs", "CPU time of a cube, "+name, "% of cubes")
	f.plot.Add(histogram)
	f.plot.X.Min, f.plot.Y.Max = 0, 1.05*f.plot.Y.Max
	f.dashes("mean, "+units.Duration(c.Mean), ink, plotter.XYs{{X: c.Mean / unit}, {X: c.Mean / unit, Y: f.plot.Y.Max}})
	f.Caption = "The longest cube took " + units.Duration(longest) + "."
	if cubes > float64(len(c.Seconds)) {
		f.Caption += " Each sampled cube counts as many times as the cubes that it stands for."
	}
	if slices.Contains(c.Cut, true) {
		f.Caption += " An unfinished cube is shown at the time that it had used."
	}
	return f
}

// WeightAgainstCost is a scatter plot. Equal weights would make it one column,
// so then the cubes are spread out by number.
func (c Cubes) WeightAgainstCost() Figure {
	longest, heaviest := slices.Max(c.Seconds), slices.Max(c.Weights)
	name, unit := timeUnit(longest)
	f := newFigure("Weight against cost", "weight, % of input words", "CPU time, "+name)
	xs, scale := c.Weights, 100.0
	if slices.Min(c.Weights) >= 0.999*heaviest {
		xs, scale, f.plot.X.Label.Text, f.plot.X.Tick.Marker = c.Numbers, 1, "cube number", plot.TickerFunc(wholeTicks)
		f.Caption = fmt.Sprintf("These cubes all weigh the same, one word in %s, so they are shown by number.", units.Count(1/heaviest))
		if heaviest == 0 {
			f.Caption = "No random word has landed in these cubes, so they are shown by number."
		}
	} else {
		f.Caption = "A cube's weight is its share of the input words."
		if r := stat.Correlation(c.Weights, c.Seconds, nil); !math.IsNaN(r) {
			f.Caption += fmt.Sprintf(" Its correlation with the cost is %.2f among these cubes.", r)
		}
	}

	// One dot for each cell of a grid keeps the page small, and loses no outlier.
	const columns, rows = 80, 48
	var taken [2][columns + 1][rows + 1]bool
	var dots [2]plotter.XYs
	right := slices.Max(xs)
	for i, seconds := range c.Seconds {
		series := 0
		if c.Cut[i] {
			series = 1
		}
		if cell := &taken[series][int(xs[i]/right*columns)][int(seconds/longest*rows)]; !*cell {
			*cell, dots[series] = true, append(dots[series], plotter.XY{X: xs[i] * scale, Y: seconds / unit})
		}
	}
	f.dots("solved", blue, 2.25, dots[0])
	f.dots("cut short", orange, 2.25, dots[1])
	f.plot.X.Min, f.plot.Y.Min, f.plot.Y.Max = 0, 0, 1.05*longest/unit
	return f
}
