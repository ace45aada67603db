package report

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/lecast/lecast/internal/system/units"
)

const layerCells, probabilityCells = 64, 25

// Balance counts gates by layer and by how often they are 1, in a grid of fixed
// size. The zero value is empty.
type Balance struct {
	cells [layerCells][probabilityCells]int64
	// A column holds 2^shift layers.
	shift   int
	deepest int
	gates   int64
	chosen  plotter.XYs
}

// Add counts a gate. A chosen one is among those that define the cubes.
func (b *Balance) Add(layer int, probability float64, chosen bool) {
	layer = max(layer, 0)
	for layer>>b.shift >= layerCells {
		var merged [layerCells][probabilityCells]int64
		for column := range b.cells {
			for row, gates := range b.cells[column] {
				merged[column/2][row] += gates
			}
		}
		b.cells, b.shift = merged, b.shift+1
	}
	b.cells[layer>>b.shift][min(max(int(probability*probabilityCells), 0), probabilityCells-1)]++
	b.deepest, b.gates = max(b.deepest, layer), b.gates+1
	if chosen {
		b.chosen = append(b.chosen, plotter.XY{X: float64(layer), Y: probability})
	}
}

// Empty reports whether there is no gate to plot.
func (b *Balance) Empty() bool { return b.gates == 0 }

// Figure is a heat map of the gates.
func (b *Balance) Figure() Figure {
	f := newFigure("Gate balance by layer", "layer", "Pr{gate = 1}")
	f.Caption = "How often each of the reduced miter's " + units.Whole(b.gates) + " gates is 1 on a random word. " +
		"A darker cell holds more gates. Those near ½ split the words evenly."
	f.plot.Add(heatMap{b})
	left, right := b.edge(0), b.edge(b.deepest>>b.shift+1)
	f.dashes("balanced", ink, plotter.XYs{{X: left, Y: 0.5}, {X: right, Y: 0.5}})
	f.dots("gates that define the cubes", orange, 3.5, b.chosen)
	f.plot.Y.Min, f.plot.Y.Max, f.plot.X.Tick.Marker = 0, 1, plot.TickerFunc(wholeTicks)
	return f
}

// edge returns where a column begins.
func (b *Balance) edge(column int) float64 { return float64(column<<b.shift) - 0.5 }

// heatMap draws one path for each shade. The library's own draws one for each
// cell, empty or not, which takes several times the time and the bytes.
type heatMap struct{ *Balance }

// Plot implements [plot.Plotter].
func (h heatMap) Plot(canvas draw.Canvas, p *plot.Plot) {
	const shades = 6
	var fullest int64
	for _, column := range h.cells {
		for _, gates := range column {
			fullest = max(fullest, gates)
		}
	}
	x, y := p.Transforms(&canvas)
	var paths [shades]vg.Path
	for column := range h.cells {
		for row, gates := range h.cells[column] {
			if gates == 0 {
				continue
			}
			shade := int(shades * math.Log(float64(gates)) / math.Log(float64(fullest+1)))
			paths[shade] = append(paths[shade], vg.Rectangle{
				Min: vg.Point{X: x(h.edge(column)), Y: y(float64(row) / probabilityCells)},
				Max: vg.Point{X: x(h.edge(column + 1)), Y: y(float64(row+1) / probabilityCells)},
			}.Path()...)
		}
	}
	for shade, path := range paths {
		canvas.SetColor(color.NRGBA{blue.R, blue.G, blue.B, uint8(255 * (shade + 2) / (shades + 1))})
		canvas.Fill(path)
	}
}
