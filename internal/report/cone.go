package report

import (
	"cmp"
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

// mostCells is the size of the largest cone that a picture makes plain, its inputs included.
const mostCells = 40

// The size of a cell, and the distance between the middles of two.
const cellWidth, cellHeight, pitchX, pitchY = 68, 36, 80, 66

// mostLabel letters fit beside a gate's value.
const mostLabel = 6

// Cone is a picture of all that one pair of outputs reads, with the values of one word.
type Cone struct {
	Title         string
	Width, Height int
	Cells         []Cell
	Wires         []Wire
}

// Cell is an input, a gate or an output, by its top left corner. Its class says whose it is.
type Cell struct {
	X, Y               int
	Class, Text, Value string
	// Name is that of its net. Label is the same for a gate, if the cell has room for it.
	Name, Label string
}

// Wire leads up from one cell to another, and carries a 1 if it is high.
type Wire struct {
	FromX, FromY, ToX, ToY, MiddleY int
	IsHigh, IsInverted              bool
}

// drawn is a cell that has yet to be placed.
type drawn struct {
	Cell
	pins []aig.Lit
	// row counts from the outputs, and place sums the X of its readers.
	row            int
	place, readers float64
}

// DrawCone returns nil if the cone is too large. nameOf gives a gate's name, or nothing.
func DrawCone(m miter.Named, output int, word aig.Word, suspects []aig.Node, nameOf func(miter.Side, aig.Node) string) *Cone {
	g, pair := m.Graph, m.Pairs[output]
	if g.GatesIn(g.Cone(pair.Left, pair.Right)) > 3*mostCells {
		return nil
	}
	name, values := m.Outputs[output].Label("o", output), m.Values(word)
	side := miter.Miter{Graph: g, Pairs: []miter.Pair{pair}}.Sides()
	order := []*drawn{
		{Cell: Cell{Class: "left end", Text: "left", Name: name, Value: string(values[0][output])}, pins: []aig.Lit{pair.Left}},
		{Cell: Cell{Class: "right end", Text: "right", Name: name, Value: string(values[1][output])}, pins: []aig.Lit{pair.Right}},
	}
	cells, lits := map[aig.Node]*drawn{pair.Left.Node(): {row: 1}, pair.Right.Node(): {row: 1}}, []aig.Lit(nil)
	for n := int(g.End()) - 1; n >= 0; n-- {
		node := aig.Node(n)
		c := cells[node]
		if c == nil {
			continue
		}
		switch c.Class, c.Text = "input", "0"; {
		case g.IsGate(node):
			c.Class, c.Name = string(side(node)), nameOf(side(node), node)
			if c.Text, c.pins = operation(g, node, suspects); len(c.Name) <= mostLabel {
				c.Label = c.Name
			}
		case n > 0:
			c.Name = m.Inputs[n-1].Label("i", n-1)
			c.Text = shorten(c.Name)
		}
		if slices.Contains(suspects, node) {
			c.Class += " suspect"
		}
		for _, pin := range c.pins {
			if cells[pin.Node()] == nil {
				cells[pin.Node()] = &drawn{}
			}
			cells[pin.Node()].row = max(cells[pin.Node()].row, c.row+1)
		}
		order, lits = append(order, c), append(lits, node.Lit())
	}
	if len(lits) > mostCells {
		return nil
	}
	for i, value := range g.Evaluate(word, lits...) {
		order[2+i].Value = aig.Word{value}.String()
	}
	cone := arrange(order, cells)
	cone.Title = "All that " + name + " reads"
	return cone
}

// operation takes an XOR or a multiplexer as one gate, unless a suspect is inside it.
func operation(g *aig.Graph, n aig.Node, suspects []aig.Node) (text string, pins []aig.Lit) {
	gate := g.Gate(n)
	switch choice, is := g.AsChoice(n); {
	case !is || slices.Contains(suspects, gate.A.Node()) || slices.Contains(suspects, gate.B.Node()):
		return "AND", []aig.Lit{gate.A, gate.B}
	case choice.IsXor():
		return "XOR", []aig.Lit{choice.Cond, choice.Else}
	default:
		return "MUX", []aig.Lit{choice.Cond, choice.Then, choice.Else}
	}
}

func shorten(name string) string {
	const most = 8
	if letters := []rune(name); len(letters) > most {
		return "…" + string(letters[len(letters)-most+1:])
	}
	return name
}

// arrange puts each cell below the mean place of those that read it, with all inputs in the last row.
func arrange(order []*drawn, cells map[aig.Node]*drawn) *Cone {
	last := slices.MaxFunc(order, func(a, b *drawn) int { return a.row - b.row }).row
	rows, widest := make([][]*drawn, last+1), 0
	for _, c := range order {
		if len(c.pins) == 0 {
			c.row = last
		}
		rows[c.row] = append(rows[c.row], c)
		widest = max(widest, len(rows[c.row]))
	}
	cone := &Cone{Width: widest * pitchX, Height: last*pitchY + cellHeight + 4}
	for r, row := range rows {
		slices.SortStableFunc(row, func(a, b *drawn) int { return cmp.Compare(a.place/max(a.readers, 1), b.place/max(b.readers, 1)) })
		for i, c := range row {
			c.X, c.Y = (2*i+1)*cone.Width/(2*len(row))-cellWidth/2, r*pitchY+2
			if len(row) == 1 && c.readers > 0 {
				c.X = int(c.place / c.readers)
			}
			for _, pin := range c.pins {
				cells[pin.Node()].place += float64(c.X)
				cells[pin.Node()].readers++
			}
		}
	}
	for _, c := range order {
		cone.Cells = append(cone.Cells, c.Cell)
		pins := slices.Clone(c.pins)
		if c.Text != "MUX" {
			slices.SortFunc(pins, func(a, b aig.Lit) int { return cells[a.Node()].X - cells[b.Node()].X })
		}
		for k, pin := range pins {
			from := cells[pin.Node()]
			w := Wire{FromX: from.X + cellWidth/2, FromY: from.Y, ToX: c.X + (k+1)*cellWidth/(len(pins)+1), ToY: c.Y + cellHeight + 4, IsHigh: from.Value == "1", IsInverted: pin.Inverted()}
			w.MiddleY = (w.FromY + w.ToY) / 2
			cone.Wires = append(cone.Wires, w)
		}
	}
	return cone
}
