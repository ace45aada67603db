package sequential

import (
	"iter"
	"math"
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/lazy"
)

// taint is what is known of a signal while a reset is held.
type taint uint8

const (
	low taint = iota
	high
	// clean depends on the inputs alone, and stale on the start too.
	clean
	stale
)

// flush holds some inputs from a state of which nothing is known. After each step
// it yields how many registers are constant, and how many are stale.
func flush(m *miter.Machine, holds []miter.Hold) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		g, next := m.Graph, make([]taint, len(m.Registers))
		nodes := slices.Concat([]taint{low}, slices.Repeat([]taint{clean}, m.TrueInputs()), make([]taint, len(next)+g.Gates()))
		for _, h := range holds {
			nodes[1+h.Input] = taint(aig.Const(h.Value))
		}
		for i, r := range m.Registers {
			if r.Side != miter.Both {
				next[i] = stale
			}
		}
		of := func(l aig.Lit) taint {
			if t := nodes[l.Node()]; t > high || !l.Inverted() {
				return t
			}
			return high - nodes[l.Node()]
		}
		for {
			copy(nodes[1+m.TrueInputs():], next)
			for n := g.FirstGate(); n < g.End(); n++ {
				a, b := of(g.Gate(n).A), of(g.Gate(n).B)
				if nodes[n] = max(a, b); min(a, b) == low {
					nodes[n] = low
				}
			}
			var counts [stale + 1]int
			for i, r := range m.Registers {
				next[i] = of(r.Next)
				counts[next[i]]++
			}
			if !yield(counts[low]+counts[high], counts[stale]) {
				return
			}
		}
	}
}

// resetSteps holds the reset for as long as more registers come to lose their start values.
func resetSteps(m *miter.Machine) (steps int) {
	if len(m.Reset) == 0 {
		return 0
	}
	const mostSteps, mostNodes = 32, 1 << 23
	step, least := 0, math.MaxInt
	for _, tainted := range flush(m, m.Reset) {
		if step++; tainted < least {
			steps, least = step, tainted
		}
		if step == mostSteps || step*m.Graph.Nodes() > mostNodes {
			break
		}
	}
	// A clock of which both edges count may start at either level.
	if slices.ContainsFunc(m.Registers, func(r miter.Register) bool { return r.Side == miter.Both }) {
		steps++
	}
	return steps
}

var resetName = lazy.Regexp(`(?i)rst|reset|cl(ea)?r|init`)

// likelyReset returns the input that makes the most registers constant, if some start unknown and there is one.
func likelyReset(m *miter.Machine) (likeliest *miter.Hold) {
	if !slices.ContainsFunc(m.Registers, func(r miter.Register) bool { return !r.Known }) {
		return nil
	}
	cleared := func(holds ...miter.Hold) int {
		for constant := range flush(m, append(holds, m.Ticks()...)) {
			return constant
		}
		return 0
	}
	const mostNodes = 1 << 26
	anyway, best, work := cleared(), 0, 0
	for i, port := range m.Inputs[:m.TrueInputs()] {
		weight := 1
		if resetName().MatchString(port.Name + port.RightName) {
			weight = 8
		} else if work += m.Graph.Nodes(); work > mostNodes {
			continue
		}
		for _, value := range []bool{true, false} {
			// Any data input makes some register constant, so one with no telling name must clear many.
			gain := cleared(miter.Hold{Input: i, Value: value}) - anyway
			if weight*gain > best && (weight > 1 || gain > 2 && 4*gain > len(m.Registers)) && port.Name+port.RightName != "" {
				likeliest, best = &miter.Hold{Input: i, Value: value}, weight*gain
			}
		}
	}
	return likeliest
}
