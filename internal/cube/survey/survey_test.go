package survey

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/lecast/lecast/internal/cube/forecast"
	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/cnf"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/digest"
	"github.com/lecast/lecast/internal/testkit"
)

// notes is a [Memo] that counts what it is told.
type notes struct {
	mutex  sync.Mutex
	probes map[string]Probe
}

func (n *notes) Recall(subject digest.Sum, bits string) (Probe, bool) {
	n.mutex.Lock()
	defer n.mutex.Unlock()
	p, has := n.probes[string(subject)+bits]
	return p, has
}

func (n *notes) Record(subject digest.Sum, p Probe) {
	n.mutex.Lock()
	defer n.mutex.Unlock()
	n.probes[string(subject)+p.Bits] = p
}

func newNotes() *notes { return &notes{probes: map[string]Probe{}} }

// toy decides a miter by brute force, and claims a cost for that. It declines one with too many inputs.
type toy struct {
	widest int
	cost   func(free int) float64
	solver.Problem
}

func (toy) Traits() solver.Traits { return solver.Traits{Name: "toy", Reads: solver.Words} }
func (toy) Close()                {}

func (toy) Identify(solver.Options) (solver.Identity, error) { return solver.Identity{}, nil }

func (e toy) Open(p solver.Problem, _ solver.Options) (solver.Solver, error) {
	e.Problem = p
	return e, nil
}

func (e toy) Solve(_ context.Context, cube solver.Cube) solver.Answer {
	free := e.Miter.Graph.Inputs() - len(cube.Literals)
	answer := solver.Answer{Status: solver.Unsat, Cost: solver.Cost{Seconds: e.cost(free)}}
	switch {
	case math.IsNaN(answer.Cost.Seconds):
		return answer.Failed(solver.Crashed, "has no licence")
	case free > e.widest:
		return answer.Failed(solver.TooWide, "declined")
	case cube.Words.Boxes == nil:
	case len(testkit.Counterexamples(e.Miter)) > 0:
		answer.Status, answer.Word = solver.Sat, testkit.Counterexamples(e.Miter)[0]
	}
	return answer
}

func (e toy) choice() solver.Choice {
	return solver.Choice{Engine: e, Identity: solver.Identity{Name: "toy", Sum: "toy"}}
}

func params(e toy) Params {
	return Params{Solvers: []solver.Choice{e.choice()}, Workers: 2, Budget: time.Minute, Proves: true, Memo: newNotes(), Progress: func(int) {}}
}

func TestDrawsAreDistinct(t *testing.T) {
	for _, depth := range []int{0, 1, 2, 3, 7, 12, 62, 63, 200} {
		seen, count := map[string]bool{}, min(population(depth), 1<<12)
		for i := range count {
			if bits := draw(depth, i); len(bits) == depth {
				seen[bits] = true
			}
		}
		if int64(len(seen)) != count {
			t.Errorf("%d draws of %d bits gave %d", count, depth, len(seen))
		}
	}
}

func TestAGroupIsProvedOnlyIfBruteForceAgrees(t *testing.T) {
	for seed := range 120 {
		random := testkit.Random(seed)
		m := testkit.Twins(random, 9, 40, 5)
		if seed%2 == 1 {
			m = testkit.Plant(m, random.IntN(len(m.Pairs)), testkit.Word(random, 9))
		}
		if seed%3 == 0 {
			m.Constraints = []aig.Lit{m.Graph.Or(m.Graph.Input(0), m.Graph.Input(8).Not())}
		}
		groups, err := Outputs(t.Context(), m, params(toy{widest: 1 + seed%8, cost: func(int) float64 { return 1e-4 }}))
		var proved []int
		found := false
		for _, g := range groups {
			if g.Proved() {
				proved = append(proved, g.Pairs...)
			}
			for _, p := range g.Probes {
				word, _ := aig.ParseWord(p.Word)
				found = found || p.Status == solver.Sat && len(m.Replay(word)) > 0
			}
		}
		words := testkit.Counterexamples(m)
		for _, word := range words {
			if slices.ContainsFunc(m.Replay(word), func(d miter.Difference) bool { return slices.Contains(proved, d.Output) }) {
				t.Fatalf("seed %d: a pair that differs on %s is proved", seed, word)
			}
		}
		if err != nil || found != (len(words) > 0) || !found && len(proved) != len(m.Pairs) {
			t.Fatalf("seed %d: %d counterexamples, but found is %t and %v are proved: %v", seed, len(words), found, proved, err)
		}
	}
}

func TestAProofNeedsEveryValueOnce(t *testing.T) {
	for text, want := range map[string]bool{"00 01 10 11": true, "00 01 10": false, "00 01 10 10": false, "00 01 10 1": false, "00 01 10 12": false, "00 01 10 11!": false} {
		g := Group{Inputs: []int{4, 2}}
		for bits := range strings.FieldsSeq(text) {
			bits, isCut := strings.CutSuffix(bits, "!")
			g.Probes = append(g.Probes, Probe{Bits: bits, Status: map[bool]solver.Status{false: solver.Unsat, true: solver.Timeout}[isCut]})
		}
		if g.Proved() != want {
			t.Errorf("%s: proved is %t", text, !want)
		}
	}
}

// parities compares a chain of XORs with a tree, on each of some ranges of inputs.
func parities(inputs int, ranges ...[2]int) miter.Miter {
	m := miter.Miter{Graph: aig.New(inputs)}
	for _, r := range ranges {
		lits, chain := m.Graph.InputLits()[r[0]:r[1]], aig.False
		for _, l := range lits {
			chain = m.Graph.Xor(chain, l)
		}
		m.Pairs = append(m.Pairs, miter.Pair{Left: chain, Right: m.Graph.XorAll(lits...)})
	}
	return m
}

func TestCheapGroupsAreProvedAndWideOnesForecast(t *testing.T) {
	m := parities(100, [2]int{0, 100}, [2]int{0, 9}, [2]int{50, 58}, [2]int{0, 10}, [2]int{0, 99})
	p := params(toy{widest: 6, cost: func(int) float64 { return 0.002 }})
	p.Budget = time.Second
	groups, err := Outputs(t.Context(), m, p)
	var got []string
	for _, g := range groups {
		got = append(got, fmt.Sprint(g.Pairs, g.Proved()))
	}
	if want := []string{"[2] true", "[1 3] true", "[0 4] false"}; err != nil || !slices.Equal(got, want) {
		t.Fatalf("got %q and %v, want %q", got, err, want)
	}
	wide := groups[2]
	total, isLowerBound := wide.Forecast(0.95)
	if cubes := math.Ldexp(1, len(wide.Inputs)); isLowerBound || len(wide.Inputs) <= countedBits || len(wide.Probes) < forecast.Trusted || total.Low >= total.High || total.Value != cubes*total.Mean {
		t.Errorf("%d probes that fix %d inputs give %+v", len(wide.Probes), len(wide.Inputs), total)
	}
}

// All the work is in one cube among thousands, so a sample promises a quick proof.
func TestARareHardProbeEndsInAnHonestForecast(t *testing.T) {
	m := parities(90, [2]int{10, 90})
	gate := m.Graph.AndAll(m.Graph.InputLits()[:10]...)
	m.Pairs[0] = miter.Pair{Left: m.Graph.And(gate, m.Pairs[0].Left), Right: m.Graph.And(gate, m.Pairs[0].Right)}
	p := params(toy{widest: 6, cost: func(int) float64 { return 0.002 }})
	p.Budget = 0
	groups, _ := Outputs(t.Context(), m, p)
	if total, isLowerBound := groups[0].Forecast(0.95); isLowerBound || groups[0].Proved() || total.Value < 1e9 {
		t.Errorf("%d probes that fix %d inputs give %+v", len(groups[0].Probes), len(groups[0].Inputs), total)
	}
}

func TestASolverThatFailsGivesNoForecast(t *testing.T) {
	broken, m := toy{cost: func(int) float64 { return math.NaN() }}, parities(20, [2]int{0, 20})
	groups, err := Outputs(t.Context(), m, params(broken))
	if err == nil || !strings.Contains(err.Error(), "no licence") || len(groups[0].Probes) > 0 {
		t.Errorf("got %+v and %v", groups, err)
	}
	if _, err := Sequential(t.Context(), solver.Problem{Miter: m, Formula: cnf.New(20)}, broken.choice(), 2, newNotes()); err == nil {
		t.Error("the sequential forecast has no error")
	}
}

func TestTheLadderExtrapolatesAtAShareOfTheCost(t *testing.T) {
	const inputs = 40
	problem := solver.Problem{Miter: parities(inputs, [2]int{0, inputs}), Formula: cnf.New(inputs)}
	for _, slope := range []float64{0.85, 1, 1.15} {
		for _, truth := range []float64{0.05, 30, 3000, 3e5} {
			e := toy{widest: inputs, cost: func(free int) float64 { return 0.003 + truth*math.Exp2(slope*float64(free-inputs)) }}
			ladder, err := Sequential(t.Context(), problem, e.choice(), 2, newNotes())
			total, fixed, isLowerBound := ladder.Forecast(0.95)
			if truth < 1 && (fixed != 0 || total.Value != e.cost(inputs)) {
				t.Errorf("a short run was not timed: %+v", total)
			}
			if err != nil || isLowerBound || truth > 1 && (total.Low > truth || total.High < truth || total.Value > 3*truth || total.Value < truth/3 || ladder.Spent() > truth/4) {
				t.Errorf("slope %g and %g s: got %+v for %g s, and %v", slope, truth, total, ladder.Spent(), err)
			}
		}
	}
}
