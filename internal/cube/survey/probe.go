package survey

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"time"

	"github.com/lecast/lecast/internal/cube/forecast"
	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/system/digest"
)

// Probe is a solver's work on the words that start with some bits.
type Probe struct {
	// Bits has a 0 or a 1 for each fixed input.
	Bits   string        `json:"bits"`
	Status solver.Status `json:"status"`
	solver.Cost
	// Word is the counterexample, for a sat.
	Word string `json:"word,omitempty"`
	// Limit is the time that a timeout ran over.
	Limit time.Duration `json:"limit,omitempty"`
	// fault says that the solver does not work.
	fault error
}

func (p Probe) isCut() bool { return p.Status != solver.Unsat && p.Status != solver.Sat }

func secondsOf(probes []Probe) []float64 {
	seconds := make([]float64, len(probes))
	for i, p := range probes {
		seconds[i] = p.Seconds
	}
	return seconds
}

// Memo keeps probes from run to run. A subject identifies a miter, its order of inputs and a solver. It is safe for concurrent use.
type Memo interface {
	Recall(subject digest.Sum, bits string) (Probe, bool)
	Record(subject digest.Sum, probe Probe)
}

// remembered returns an earlier result that answers for a limit, which is 0 for none, or else a new one.
// It reports false if ctx has ended the work, which then says nothing.
func remembered(ctx context.Context, memo Memo, subject digest.Sum, bits string, limit time.Duration, solve func(context.Context) solver.Answer) (Probe, bool) {
	if p, known := memo.Recall(subject, bits); known && (!p.isCut() || limit > 0 && p.Limit >= limit) {
		return p, true
	}
	if ctx.Err() != nil {
		return Probe{}, false
	}
	bounded, cancel := solver.Limits{Time: limit}.Bound(ctx)
	defer cancel()
	answer := solve(bounded)
	p := Probe{Bits: bits, Status: answer.Status, Cost: answer.Cost, Word: answer.Word.String()}
	if p.isCut() && ctx.Err() != nil {
		return Probe{}, false
	}
	if p.Status == solver.Timeout {
		p.Limit = limit
	}
	if p.Status != solver.Error {
		memo.Record(subject, p)
	} else if answer.Fault != solver.TooWide && answer.Fault != solver.OutOfMemory {
		p.fault = errors.New(answer.Message)
	}
	return p, true
}

// countedBits is how many of a probe's first bits make a number.
const countedBits = 62

// draw returns the bits of the index-th probe that fixes so many inputs. The probes come in a
// scrambled order with no repeats, so that the first few are a sample, and all of them a proof.
func draw(depth int, index int64) string {
	counted := min(depth, countedBits)
	keys, number, mask := rand.NewPCG(uint64(depth), 1), uint64(index), uint64(1)<<counted-1
	for range 4 {
		// Each step is a bijection.
		number = (number + keys.Uint64()) * (keys.Uint64() | 1) & mask
		number ^= number >> (counted/2 + 1)
	}
	word := aig.WordOf(number, counted)
	for rest := rand.NewPCG(uint64(index), uint64(depth)); len(word) < depth; {
		word = append(word, rest.Uint64()&1 != 0)
	}
	return word.String()
}

// population counts the probes of a depth, up to the most that can be numbered.
func population(depth int) int64 { return 1 << min(depth, countedBits) }

// Group is some pairs of a miter, and the probes of them that promise the cheapest proof.
type Group struct {
	Pairs []int
	// Solver is empty if there was no time for any probe.
	Solver string
	// Inputs has the positions of those that are fixed.
	Inputs []int
	// Probes are the first in the order of drawing. Only the last can be anything but unsat.
	Probes []Probe
}

// Proved reports whether refuted probes cover every value of the fixed inputs.
func (g Group) Proved() bool {
	if len(g.Inputs) > mostProvedBits || int64(len(g.Probes)) < population(len(g.Inputs)) {
		return false
	}
	refuted := map[string]bool{}
	for _, p := range g.Probes {
		if p.Status == solver.Unsat && len(p.Bits) == len(g.Inputs) && strings.Trim(p.Bits, "01") == "" {
			refuted[p.Bits] = true
		}
	}
	return int64(len(refuted)) == population(len(g.Inputs))
}

// Forecast returns the core-seconds of all the group's cubes, and whether that is only a lower bound.
func (g Group) Forecast(confidence float64) (total forecast.Total, isLowerBound bool) {
	if len(g.Probes) == 0 {
		return total, true
	}
	const mostDoublings = 800 // so that sums stay within a float
	depth := len(g.Inputs)
	total = forecast.Sample{Cubes: population(depth)}.Estimate(secondsOf(g.Probes), confidence)
	more := math.Ldexp(1, min(max(depth-countedBits, 0), mostDoublings))
	total.Value, total.Low, total.High = more*total.Value, more*total.Low, more*total.High
	return total, g.Probes[len(g.Probes)-1].isCut() || depth > countedBits+mostDoublings
}
