package ports

import (
	"context"

	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/engine/sat"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

// The left design is the specification. Where it is x, the right may be anything.
// Where it is 0, 1 or z, the right must be the same.

func (f File) flagNames(side string) []string {
	names := make([]string, len(f.Flags))
	for k, flag := range f.Flags {
		names[k] = f.Latches[flag.Latch].Name + " is x" + side
	}
	return names
}

func (f File) flagInput(k int) aig.Lit { return f.Graph.Input(f.TrueInputs() + len(f.Latches) + k) }

// joinFlags says what a right latch holds while its left partner holds x.
//
// It must be allowed any value, since a design can tell x from both 0 and 1, as
// with an if. But where it provably turns x along with its partner, the two share
// one flag, and so a design with an x equals itself.
func (g *gluing) joinFlags(ctx context.Context) {
	for _, name := range g.left.flagNames("") {
		g.Inputs = append(g.Inputs, miter.Port{Name: name, RightPosition: len(g.Inputs), Latch: true})
	}
	partners := map[int]int{}
	for k, flag := range g.left.Flags {
		partners[g.latches[flag.Latch]] = k
	}
	// A right flag with no left one stays 0: the miter proves that it is never set.
	var shared, loose []flagPair
	for k, flag := range g.right.Flags {
		if left, ok := partners[flag.Latch]; ok {
			shared = append(shared, flagPair{left, k})
		}
	}
	for len(shared) > 0 {
		graph := aig.New(g.left.Graph.Inputs() + len(loose))
		g.wireFlags(graph, shared, loose)
		var leftNext, rightNext []aig.Lit
		for _, p := range shared {
			leftNext, rightNext = append(leftNext, g.left.Flags[p.left].Next), append(rightNext, g.right.Flags[p.right].Next)
		}
		apart := graph.Import(g.left.Graph, graph.InputLits(), leftNext)
		for i, next := range graph.Import(g.right.Graph, g.image[1:g.right.Graph.FirstGate()], rightNext) {
			apart[i] = graph.And(apart[i], next.Not())
		}
		var still []flagPair
		for i, possible := range sat.Possible(ctx, graph, apart, budget) {
			if possible {
				loose = append(loose, shared[i])
			} else {
				still = append(still, shared[i])
			}
		}
		if len(still) == len(shared) {
			break
		}
		shared = still
	}
	if len(loose) > 0 {
		g.widen(len(loose))
	}
	names := g.right.flagNames(" on the right too")
	for _, p := range loose {
		g.Inputs = append(g.Inputs, miter.Port{Name: names[p.right], RightPosition: len(g.Inputs), Latch: true})
	}
	g.wireFlags(g.Graph, shared, loose)
}

// flagPair is the flags of two matched latches.
type flagPair struct{ left, right int }

// wireFlags gives the right's flags their literals in a graph that has the left's inputs, and one more for each loose pair.
func (g *gluing) wireFlags(graph *aig.Graph, shared, loose []flagPair) {
	for _, p := range shared {
		g.image[g.right.flagInput(p.right).Node()] = g.left.flagInput(p.left)
	}
	for i, p := range loose {
		g.image[g.right.flagInput(p.right).Node()] = graph.And(g.left.flagInput(p.left), graph.Input(g.left.Graph.Inputs()+i))
	}
}

// widen gives the miter more inputs, and moves the left's gates up to make room.
func (g *gluing) widen(more int) {
	narrow := g.left.Graph
	move := func(l *aig.Lit) {
		if narrow.IsGate(l.Node()) {
			*l += aig.Node(more).Lit()
		}
	}
	g.Graph = aig.New(narrow.Inputs() + more)
	for n := narrow.FirstGate(); n < narrow.End(); n++ {
		gate := narrow.Gate(n)
		move(&gate.A)
		move(&gate.B)
		g.Graph.Append(gate.A, gate.B)
	}
	g.left.Nets = g.left.Nets.Moved(func(l aig.Lit) (aig.Lit, bool) {
		move(&l)
		return l, true
	})
	// Only Verilog has flags, and it has no constraints.
	for i := range g.left.Outputs {
		move(&g.left.Outputs[i])
	}
	for i := range g.left.Latches {
		move(&g.left.Latches[i].Next)
	}
	for i := range g.left.Flags {
		move(&g.left.Flags[i].Next)
	}
	for i := range g.left.Undefined {
		move(&g.left.Undefined[i].Unknown)
		move(&g.left.Undefined[i].Floating)
	}
}

// undefined returns the marks of the outputs and then of the next states, by position.
func (f File) undefined() map[int]netlist.Undefined {
	marks := map[int]netlist.Undefined{}
	for _, u := range f.Undefined {
		marks[u.Output] = u
	}
	for _, flag := range f.Flags {
		marks[len(f.Outputs)+flag.Latch] = netlist.Undefined{Unknown: flag.Next}
	}
	return marks
}

// compareUndefined makes each pair differ exactly where the right breaks the left's promise.
func (g *gluing) compareUndefined() {
	left, right := g.left.undefined(), g.right.undefined()
	var free []string
	for i := 0; i < len(g.Pairs) && len(left)+len(right) > 0; i++ {
		l, r := left[i], right[g.Outputs[i].RightPosition]
		if l.Unknown == aig.False && r.Unknown == aig.False {
			continue
		}
		r.Unknown, r.Floating = r.Unknown.Through(g.image), r.Floating.Through(g.image)
		promise(&g.Named, i, l, r)
		if l.Unknown != l.Floating {
			free = append(free, g.Outputs[i].Name)
		}
	}
	if len(free) > 0 {
		g.assume(miter.DontCare.Assume("the left file can be x in %s; wherever it is, the right file may have any value", scan.ListNames(free)))
	}
}

// promise rewrites a pair, given the marks of its sides in the miter's graph.
func promise(m *miter.Named, i int, l, r netlist.Undefined) {
	pair, g, care := &m.Pairs[i], m.Graph, l.Unknown.Not()
	m.Reading.Undefined = append(m.Reading.Undefined, miter.Undefined{
		Pair: i, LeftUnknown: l.Unknown, LeftFloating: l.Floating, RightUnknown: r.Unknown, RightFloating: r.Floating, RightValue: pair.Right,
	})
	broken := g.Or(g.And(care, r.Unknown), g.And(l.Floating, r.Floating.Not()))
	pair.Left = g.And(care, pair.Left)
	pair.Right = g.Mux(broken, pair.Left.Not(), g.And(care, pair.Right))
}
