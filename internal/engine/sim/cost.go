package sim

import (
	"fmt"
	"math"
	"slices"

	"github.com/lecast/lecast/internal/engine/sim/kernel"
	"github.com/lecast/lecast/internal/engine/sim/lut"
	"github.com/lecast/lecast/internal/logic/miter"
)

const (
	// gatesPerOperation is the AND gates that one operation stands for, as a rule.
	gatesPerOperation = 3
	// hopelessWidth is the support beyond which [Cost] does not bother to count.
	hopelessWidth = 100
	day           = 24 * 60 * 60
	// longestSearch is the most CPU seconds that one search may be forecast to take.
	longestSearch = 30 * day
)

// operationsPerSecond is a rough rate for each target. NEON's is not measured: it is half of AVX2's, as its registers are.
var operationsPerSecond = [...]float64{kernel.Interpreter: 1.5e8, kernel.NEON: 1e9, kernel.AVX2: 2e9, kernel.AVX512: 8e9}

// TooWideError refuses a cube that would not finish.
type TooWideError struct {
	// Cost is in vector operations, and Seconds in CPU time.
	Cost, Seconds float64
}

func (e *TooWideError) Error() string {
	forecast := fmt.Sprintf("about %.3g core-days", e.Seconds/day)
	if math.IsInf(e.Seconds, 1) {
		forecast = "more than 1e+300 core-days"
	}
	return "the cube is too wide to simulate: it would take " + forecast + "; use a SAT solver, or smaller cubes"
}

func refuseIfWide(cost float64, target kernel.Target) error {
	if seconds := cost / operationsPerSecond[target]; seconds > longestSearch {
		return &TooWideError{cost, seconds}
	}
	return nil
}

// Cost forecasts proving the whole miter, in vector operations: each is one
// three-input operation on 512 words. It is +Inf if that is far out of reach.
func Cost(m miter.Miter) float64 {
	q := ask(m)
	singles, ok := q.singles(hopelessWidth)
	if !ok {
		return math.Inf(1)
	}
	return costOf(q.groups(singles), Everything().Boxes)
}

func costOf(groups []*group, boxes []Box) (cost float64) {
	for _, box := range boxes {
		if !box.isEmpty() {
			for _, g := range groups {
				cost += project(box, g.support).cost(g.density())
			}
		}
	}
	return cost
}

// cost forecasts a search of d. The conversion keeps the product from being
// fused into a sum, which only some processors do.
func (d domain) cost(density float64) float64 {
	return float64(math.Ceil(d.words()/kernel.Lanes) * density)
}

// density forecasts the operations for each vector once gates are hoisted, if
// that many of the cone's first inputs are enumerated.
func (c cone) density(free int) float64 {
	gates := float64(c.Gates())
	if free > narrowWidth && free <= nestedWidth {
		_, perLoop := kernel.Nest(lut.FromGraph(c.Graph, c.alarms), project(nil, c.inputs[:free]).inputSets())
		gates = 0
		for _, count := range slices.Backward(perLoop) {
			gates = gates/2 + float64(count)
		}
	}
	return operations(gates)
}

// operations forecasts what some AND gates map to.
func operations(gates float64) float64 { return 1 + gates/gatesPerOperation }
