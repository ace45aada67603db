package sequential

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/design/pattern"
	"github.com/lecast/lecast/internal/design/ports"
	"github.com/lecast/lecast/internal/engine/sat"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/claim"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/testkit"
)

var pairs = flag.Int("pairs", 400, "how many random pairs of machines to compare with a search of their states")

// small is a machine as tables, which the oracle reads without any gates.
type small struct {
	names  []string
	starts []netlist.Reset
	// next and output are indexed by state<<inputs | input.
	next, output []uint
}

const inputs = 2

func (m small) circuit() netlist.Circuit {
	c := netlist.Circuit{Graph: aig.New(inputs + len(m.names)), InputNames: []string{"a", "r"}, OutputNames: []string{"y", "z"}}
	bit := func(table []uint, k int) aig.Lit {
		column := make([]bool, len(table))
		for row, value := range table {
			column[row] = value>>k&1 != 0
		}
		return c.Graph.Lookup(column, c.Graph.InputLits())
	}
	c.Outputs = []aig.Lit{bit(m.output, 0), bit(m.output, 1)}
	for i, name := range m.names {
		c.Latches = append(c.Latches, netlist.Latch{Name: name, Next: bit(m.next, i), Reset: m.starts[i]})
	}
	return c
}

func (m small) firstStates() (states []uint) {
	for s := range uint(1) << len(m.names) {
		fits := true
		for i, start := range m.starts {
			fits = fits && (!start.Known() || uint(start) == s>>i&1)
		}
		if fits {
			states = append(states, s)
		}
	}
	return states
}

func randomMachine(random *rand.Rand, unknown bool) small {
	n := 1 + random.IntN(4)
	g, roots := testkit.Circuit(random, inputs+n, n+2+random.IntN(8), n+2)
	random.Shuffle(len(roots), func(i, j int) { roots[i], roots[j] = roots[j], roots[i] })
	var m small
	cleared := random.UintN(1 << n)
	for row := range 1 << (inputs + n) {
		var bits uint
		for k, value := range g.Evaluate(aig.WordOf(uint64(row), inputs+n), roots...) {
			bits |= uint(aig.Const(value)) << k
		}
		if m.next, m.output = append(m.next, bits>>2), append(m.output, bits&3); row&2 != 0 {
			m.next[row] &^= cleared
		}
	}
	for i := range n {
		m.names, m.starts = append(m.names, fmt.Sprint("q", i)), append(m.starts, netlist.Reset(random.IntN(2)))
		if unknown && random.IntN(3) > 0 {
			m.starts[i] = netlist.ResetUnknown
		}
	}
	return m
}

// recoded keeps each state of a machine as another word, of some width. Words that stand for none behave as decode says.
func (m small) recoded(width int, encode, decode func(uint) uint) small {
	r := small{names: slices.Clone(m.names)}
	for row := range uint(1) << (inputs + width) {
		old := decode(row>>inputs)<<inputs | row&(1<<inputs-1)
		r.next, r.output = append(r.next, encode(m.next[old])), append(r.output, m.output[old])
	}
	for first := m.firstStates(); len(r.starts) < width; {
		i := len(r.starts)
		if r.starts = append(r.starts, netlist.Reset(encode(first[0])>>i&1)); slices.ContainsFunc(first, func(s uint) bool { return (encode(s)^encode(first[0]))>>i&1 != 0 }) {
			r.starts[i] = netlist.ResetUnknown
		}
		if i >= len(r.names) {
			r.names = append(r.names, fmt.Sprint("new", i))
		}
	}
	return r
}

// synthesise changes the registers as a tool might, and then perhaps plants a bug on one word or in one start value.
func synthesise(random *rand.Rand, m small) small {
	for range random.IntN(3) {
		n := len(m.names)
		i, j, all := random.IntN(n), random.IntN(n), uint(1)<<n-1
		switch random.IntN(5) {
		case 0: // inverted
			flip := func(s uint) uint { return s ^ 1<<i }
			m = m.recoded(n, flip, flip)
		case 1: // cloned, with the copy read in the place of the first
			m = m.recoded(n+1, func(s uint) uint { return s | s>>i&1<<n }, func(s uint) uint { return s&all&^(1<<i) | s>>n<<i })
		case 2: // both read
			m = m.recoded(n+1, func(s uint) uint { return s | s>>i&1<<n }, func(s uint) uint { return s & all &^ (^s >> n & 1 << i) })
		case 3: // recoded
			order := random.Perm(1 << n)
			m = m.recoded(n, func(s uint) uint { return uint(order[s]) }, func(s uint) uint { return uint(slices.Index(order, int(s))) })
		case 4: // with the AND of two retimed, and read as a check
			m = m.recoded(n+1, func(s uint) uint { return s | s>>i&(s>>j)&1<<n }, func(s uint) uint { return s&all | s>>n<<i })
		}
	}
	m = small{slices.Clone(m.names), slices.Clone(m.starts), slices.Clone(m.next), slices.Clone(m.output)}
	for i := range m.names {
		if random.IntN(3) == 0 {
			m.names[i] = fmt.Sprint("other", i)
		}
	}
	switch row, i := random.IntN(len(m.next)), random.IntN(len(m.names)); random.IntN(6) {
	case 0:
		m.next[row] ^= 1 << i
	case 1:
		m.output[row] ^= 1
	case 2:
		m.starts[i] = netlist.Reset(random.IntN(3))
	}
	return m
}

// agree searches all that two machines can do from a pair of states, after some steps with input r high.
func agree(left, right small, from [2]uint, resetSteps int) bool {
	step := func(s [2]uint, input uint) [2]uint {
		return [2]uint{left.next[s[0]<<inputs|input], right.next[s[1]<<inputs|input]}
	}
	seen := map[[2]uint]bool{from: true}
	for range resetSteps {
		before := seen
		seen = map[[2]uint]bool{}
		for s := range before {
			seen[step(s, 2)], seen[step(s, 3)] = true, true
		}
	}
	for pending := slices.Collect(maps.Keys(seen)); len(pending) > 0; pending = pending[1:] {
		for input := range uint(1) << inputs {
			s := pending[0]
			if left.output[s[0]<<inputs|input] != right.output[s[1]<<inputs|input] {
				return false
			}
			if next := step(s, input); !seen[next] {
				seen[next], pending = true, append(pending, next)
			}
		}
	}
	return true
}

// matched reports whether each start of the right has one of the left that agrees with it, among the pairs that count.
func matched(left, right small, resetSteps int, rightCounts func(r uint) bool, pairCounts func(l, r uint) bool) bool {
	return !slices.ContainsFunc(right.firstStates(), func(r uint) bool {
		return rightCounts(r) && !slices.ContainsFunc(left.firstStates(), func(l uint) bool { return pairCounts(l, r) && agree(left, right, [2]uint{l, r}, resetSteps) })
	})
}

// matchedWithCopies is matched for the right's starts in which some registers copy others, for any such copies that no step can part.
func matchedWithCopies(left, right small, resetSteps int) bool {
	n := len(right.names)
	// A choice gives each register an earlier one and a polarity, or leaves it alone.
	var try func(i int, equal func(uint) bool) bool
	try = func(i int, equal func(uint) bool) bool {
		if i == n {
			for row, next := range right.next {
				if equal(uint(row)>>inputs) && !equal(next) {
					return false
				}
			}
			return matched(left, right, resetSteps, equal, func(_, _ uint) bool { return true })
		}
		for choice := range 2 * i {
			j, inverted := choice/2, uint(choice%2)
			if !right.starts[i].Known() && !right.starts[j].Known() && try(i+1, func(s uint) bool { return equal(s) && (s>>i^s>>j)&1 == inverted }) {
				return true
			}
		}
		return try(i+1, equal)
	}
	return try(0, func(uint) bool { return true })
}

func TestVerdictsAgreeWithASearchOfTheStates(t *testing.T) {
	counts := map[string]int{}
	for seed := range *pairs {
		random := testkit.Random(seed)
		left := randomMachine(random, seed%2 == 1)
		right, rules := synthesise(random, left), ports.Rules{}
		if random.IntN(4) == 0 {
			left, right = right, left
		}
		if random.IntN(3) == 0 {
			rules.Reset, _ = pattern.NewLevels("--reset", []string{"r=1"})
		}
		cut, _, err := ports.Glue(t.Context(), ports.File{Circuit: left.circuit()}, ports.File{Circuit: right.circuit()}, rules)
		if err != nil && strings.Contains(err.Error(), "the same reset value") {
			counts["refused"]++
			continue
		} else if err != nil {
			t.Fatal(seed, err)
		}
		m, result := cut.Reading.Machines[0], Result{Method: "cut"}
		if _, status := sat.Satisfy(t.Context(), cut.Graph, anyDiffers(cut.Miter), 0); status != sat.Unsat {
			result = Compare(t.Context(), cut.Reading.Machines, Params{Jobs: 1, Seed: uint64(seed), Effort: 0.002})
		}
		verdict, fault := judge(left, right, m, result)
		if result.Induction.Steps > 0 && result.Method != "" && !isSound(t, m, result.Induction) {
			fault = "its induction does not hold"
		}
		for try := 0; try < 8 && verdict == "different" && fault == ""; try++ {
			if forged := forge(random, m); isSound(t, m, forged) && !matched(left, right, forged.Reset, func(uint) bool { return true }, func(_, _ uint) bool { return true }) {
				fault = fmt.Sprintf("the induction %+v holds", forged)
			}
		}
		counts[string(result.Method)]++
		if counts[verdict]++; fault != "" {
			t.Errorf("seed %d: %s, but %s\nleft %v\nright %v\nreset %v, result %+v", seed, verdict, fault, left, right, m.Reset, result)
		}
	}
	if t.Log(counts); counts["equivalent"] < *pairs/3 || counts["different"] < *pairs/8 || counts["undecided"] > *pairs/10 {
		t.Errorf("the verdicts are too few of some kind: %v", counts)
	}
}

func isSound(t *testing.T, m *miter.Machine, in claim.Induction) bool {
	question, err := in.Miter([]*miter.Machine{m})
	if err != nil {
		t.Fatal(err)
	}
	_, status := sat.Satisfy(t.Context(), question.Graph, anyDiffers(question), 0)
	return status == sat.Unsat
}

// forge makes up an induction that may well hold in the step, if only because nothing meets its premises.
func forge(random *rand.Rand, m *miter.Machine) claim.Induction {
	in := claim.Induction{Steps: 1 + random.IntN(2), Reset: resetSteps(m), Start: aig.New(len(m.Registers)).InputLits()}
	for _, pair := range m.Pairs {
		if pair.Left.Node() != pair.Right.Node() && random.IntN(2) == 0 {
			in.Same = append(in.Same, [2]aig.Lit{max(pair.Left, pair.Right), min(pair.Left, pair.Right)})
		}
	}
	for range random.IntN(3) {
		n := aig.Node(1 + random.IntN(m.Graph.Nodes()-1))
		in.Same, in.Holds = append(in.Same, [2]aig.Lit{n.Lit(), aig.Lit(random.IntN(2 * int(n)))}), append(in.Holds, aig.Lit(random.IntN(4)))
	}
	return in
}

func anyDiffers(m miter.Miter) aig.Lit {
	var apart []aig.Lit
	for _, pair := range m.Pairs {
		apart = append(apart, m.Graph.Xor(pair.Left, pair.Right))
	}
	return m.Graph.OrAll(apart...)
}

func judge(left, right small, m *miter.Machine, result Result) (verdict, fault string) {
	steps, first := resetSteps(m), len(left.names)
	always, anyPair := func(uint) bool { return true }, func(_, _ uint) bool { return true }
	switch {
	case result.Method != "":
		// A copy may be taken to start as its first does, but only if that is said, and if they then stay equal.
		copies := slices.ContainsFunc(result.Assumptions, func(a miter.Assumption) bool { return strings.Contains(a.Text, "copies") })
		if !matched(left, right, steps, always, anyPair) && (!copies || !matchedWithCopies(left, right, steps)) {
			fault = "some start of the right has no match"
		}
		return "equivalent", fault
	case result.Trace == nil:
		if !slices.ContainsFunc(m.Registers, func(r miter.Register) bool { return !r.Known }) {
			fault = "every start value is known"
		}
		return "undecided", fault
	}
	if word, err := m.Follow(*result.Trace); err != nil || len(m.Replay(word)) == 0 {
		return "different", fmt.Sprint("its trace fails: ", err)
	}
	// Registers of one name are taken to start equal.
	named := func(l, r uint) bool {
		for i, register := range m.Registers[:first] {
			if !register.Known && register.Partner >= 0 && !register.Guessed && l>>i&1 != r>>(register.Partner-first)&1 {
				return false
			}
		}
		return true
	}
	if matched(left, right, steps, always, named) {
		fault = "every start of the right has a match"
	}
	return "different", fault
}
