package report

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"github.com/lecast/lecast/internal/cube/forecast"
)

// WallTime plots a schedule's length against cores, and marks the numbers of
// cores that were asked for. The schedule must have some work in it.
func WallTime(schedule forecast.Schedule, asked []int) Figure {
	cores := slices.Clone(asked)
	for n := 1; n <= 1024; n *= 2 {
		cores = append(cores, n)
	}
	slices.Sort(cores)
	cores = slices.Compact(cores)

	work := schedule.Wall(1)
	name, unit := timeUnit(work)
	var simulated, marked plotter.XYs
	for _, n := range cores {
		point := plotter.XY{X: float64(n), Y: schedule.Wall(n) / unit}
		if simulated = append(simulated, point); slices.Contains(asked, n) {
			marked = append(marked, point)
		}
	}
	last := simulated[len(simulated)-1]
	floor := math.Pow(10, math.Floor(math.Log10(last.Y/1.5)))
	idealEnd := min(last.X, work/unit/floor)

	f := newFigure("Wall time against cores", "cores", "wall time, "+name)
	f.Caption = "Each core takes the heaviest cube left. The curve levels off at the longest cube, which more cores cannot shorten."
	f.line("simulated schedule", blue, simulated)
	f.dashes("total ÷ cores", grey, plotter.XYs{simulated[0], {X: idealEnd, Y: work / unit / idealEnd}})
	f.dots("this machine, and aggregate.cores", orange, 3.5, marked)
	f.plot.X.Scale, f.plot.X.Tick.Marker = plot.LogScale{}, powerTicks(2)
	f.plot.Y.Scale, f.plot.Y.Tick.Marker = plot.LogScale{}, powerTicks(10)
	f.plot.Y.Min, f.plot.Y.Max = floor, math.Pow(10, math.Ceil(math.Log10(work/unit)))
	return f
}
