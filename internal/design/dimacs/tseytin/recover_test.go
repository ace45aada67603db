package tseytin

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/testkit"
)

// cnf is a formula under construction.
type cnf struct {
	variables int
	clauses   [][]aig.Lit
}

func (c *cnf) variable() aig.Lit {
	c.variables++
	return aig.Node(c.variables).Lit()
}

func (c *cnf) add(lits ...aig.Lit) { c.clauses = append(c.clauses, lits) }

func (c *cnf) formula() *Formula {
	f := &Formula{Variables: c.variables, Starts: []uint32{0}}
	for _, lits := range c.clauses {
		f.Literals = append(f.Literals, lits...)
		f.Starts = append(f.Starts, uint32(len(f.Literals)))
	}
	return f
}

func (c *cnf) and(out aig.Lit, inputs ...aig.Lit) {
	long := []aig.Lit{out}
	for _, l := range inputs {
		c.add(out.Not(), l)
		long = append(long, l.Not())
	}
	c.add(long...)
}

func (c *cnf) mux(out, cond, then, otherwise aig.Lit) {
	for _, invert := range []bool{false, true} {
		c.add(cond.Not(), then.NotIf(!invert), out.NotIf(invert))
		c.add(cond, otherwise.NotIf(!invert), out.NotIf(invert))
		c.add(then.NotIf(!invert), otherwise.NotIf(!invert), out.NotIf(invert))
	}
}

func (c *cnf) table(out aig.Lit, table uint64, inputs ...aig.Lit) {
	for row := range 1 << len(inputs) {
		lits := []aig.Lit{out.NotIf(table>>row&1 == 0)}
		for i, l := range inputs {
			lits = append(lits, l.NotIf(row>>i&1 != 0))
		}
		c.add(lits...)
	}
}

// gate defines out by a random kind of gate on distinct variables from pool.
func (c *cnf) gate(random *rand.Rand, out aig.Lit, pool []aig.Lit) {
	var in []aig.Lit
	for _, i := range random.Perm(len(pool)) {
		in = append(in, pool[i].NotIf(random.IntN(2) == 0))
	}
	switch out = out.NotIf(random.IntN(2) == 0); random.IntN(8) {
	case 0:
		c.and(out, in[:1+random.IntN(min(len(in), 12))]...)
	case 1:
		c.mux(out, in[0], in[1], in[2])
	case 2, 3:
		c.table(out, 0b0110, in[:2]...)
	case 4:
		c.table(out, []uint64{0x96, 0xe8, 0x6a}[random.IntN(3)], in[:3]...)
	default:
		c.and(out, in[:2]...)
	}
}

// scramble shuffles the clauses and their literals and, if asked, renumbers the variables.
func (c *cnf) scramble(random *rand.Rand, renumber bool) {
	numbers := random.Perm(c.variables)
	random.Shuffle(len(c.clauses), func(i, j int) { c.clauses[i], c.clauses[j] = c.clauses[j], c.clauses[i] })
	for _, lits := range c.clauses {
		random.Shuffle(len(lits), func(i, j int) { lits[i], lits[j] = lits[j], lits[i] })
		for i, l := range lits {
			if renumber {
				lits[i] = aig.Node(1 + numbers[l.Node()-1]).Lit().NotIf(l.Inverted())
			}
		}
	}
}

func (c *cnf) models() []aig.Word {
	var models []aig.Word
	for number := range uint64(1) << c.variables {
		holds := func(l aig.Lit) bool { return number>>(l.Node()-1)&1 != uint64(l&1) }
		if !slices.ContainsFunc(c.clauses, func(lits []aig.Lit) bool { return !slices.ContainsFunc(lits, holds) }) {
			models = append(models, aig.WordOf(number, c.variables))
		}
	}
	return models
}

func circuit(random *rand.Rand, inputs, gates int) (*cnf, []aig.Lit) {
	c := &cnf{}
	var signals []aig.Lit
	for i := range inputs + gates {
		out := c.variable()
		if i >= inputs {
			c.gate(random, out, signals)
		}
		signals = append(signals, out)
	}
	return c, signals
}

// damaged returns a small circuit with all that should keep a gate from being
// one: missing clauses and halves, flipped literals, second definitions, cycles and noise.
func damaged(random *rand.Rand) *cnf {
	c, signals := circuit(random, 3+random.IntN(5), random.IntN(6))
	pick := func() aig.Lit { return signals[random.IntN(len(signals))].NotIf(random.IntN(2) == 0) }
	for range random.IntN(5) {
		switch i := random.IntN(max(1, len(c.clauses))); random.IntN(7) {
		case 0:
			c.clauses = slices.Delete(c.clauses, i, min(i+1, len(c.clauses)))
		case 1:
			if i < len(c.clauses) {
				c.clauses[i][0] = c.clauses[i][0].Not()
			}
		case 2:
			c.gate(random, pick(), signals)
		case 3:
			half := pick()
			c.clauses = slices.DeleteFunc(c.clauses, func(lits []aig.Lit) bool { return slices.Contains(lits, half) })
			c.add(half, []aig.Lit{half, pick()}[random.IntN(2)])
		default:
			c.add([]aig.Lit{pick(), pick(), pick()}[:1+random.IntN(3)]...)
		}
	}
	c.scramble(random, random.IntN(2) == 0)
	return c
}

func TestCounterexamplesAreExactlyTheModels(t *testing.T) {
	rounds, recovered := 6000, 0
	if testing.Short() {
		rounds = 500
	}
	for seed := range rounds {
		random := testkit.Random(seed)
		c := damaged(random)
		f := c.formula()
		for _, claim := range []*[]aig.Lit{&f.Inputs, &f.Left, &f.Right} {
			for _, v := range random.Perm(c.variables + 1)[:random.IntN(2)*random.IntN(c.variables)] {
				*claim = append(*claim, aig.Node(v+1).Lit())
			}
		}
		result := Recover(f)
		if !result.Plain {
			recovered++
		}
		var got, want []string
		for _, word := range testkit.Counterexamples(result.Miter) {
			got = append(got, word.String())
		}
		for _, model := range c.models() {
			var word aig.Word
			for _, v := range result.Inputs {
				word = append(word, model[v-1])
			}
			want = append(want, word.String())
		}
		slices.Sort(got)
		if slices.Sort(want); !slices.Equal(got, slices.Compact(want)) {
			t.Fatalf("seed %d: on variables %v the miter has the words %v, and the clauses %v", seed, result.Inputs, got, want)
		}
	}
	if recovered < rounds/3 {
		t.Errorf("only %d of %d formulas had gates", recovered, rounds)
	}
}

// twins returns the miter of two random circuits, each of which reads every input.
func twins(random *rand.Rand, inputs, gates, outputs int) (c *cnf, left, right []aig.Lit) {
	c, shared := circuit(random, inputs, 0)
	side := func() []aig.Lit {
		signals := append(slices.Clone(shared), c.variable())
		c.and(signals[inputs], shared...)
		for range gates {
			signals = append(signals, c.variable())
			c.gate(random, signals[len(signals)-1], signals[:len(signals)-1])
		}
		// A common gate ties the outputs of a side together.
		var roots []aig.Lit
		for _, l := range signals[len(signals)-outputs:] {
			roots = append(roots, c.variable())
			c.and(roots[len(roots)-1], l, signals[inputs].Not())
		}
		return roots
	}
	left, right = side(), side()
	var differences []aig.Lit
	for i := range outputs {
		differences = append(differences, c.variable())
		c.table(differences[i], 0b0110, left[i], right[i])
	}
	c.add(differences...)
	return c, left, right
}

func TestAMiterComesBackWhole(t *testing.T) {
	const inputs = 9
	for seed := range 300 {
		random := testkit.Random(seed)
		outputs, renumber := 1+random.IntN(6), seed%2 == 1
		c, _, _ := twins(random, inputs, 60, outputs)
		c.scramble(random, renumber)
		result := Recover(c.formula())
		m := result.Miter
		if len(result.Inputs) != inputs || len(m.Constraints) > 0 || len(m.Pairs) != outputs {
			t.Fatalf("seed %d: got %d inputs, %d constraints and %d of %d pairs", seed, len(result.Inputs), len(m.Constraints), len(m.Pairs), outputs)
		}
		if renumber {
			continue
		}
		if slices.Max(result.Inputs) != inputs {
			t.Fatalf("seed %d: the inputs are %v", seed, result.Inputs)
		}
		left, right := m.Outputs()
		if slices.Max(left) > slices.Min(right) {
			t.Fatalf("seed %d: the sides are mixed: %v", seed, m.Pairs)
		}
	}
}

func TestConstraintsDoNotCostGates(t *testing.T) {
	const inputs, extra = 8, 5
	for seed := range 200 {
		random := testkit.Random(seed)
		c, left, right := twins(random, inputs, 40, 4)
		c.and(right[0], left[0])
		for range extra - 2 {
			c.add(aig.Lit(2+random.IntN(inputs)), left[1].Not(), right[2])
		}
		c.scramble(random, false)
		if result := Recover(c.formula()); len(result.Inputs) != inputs || len(result.Miter.Constraints) != extra {
			t.Fatalf("seed %d: got the inputs %v and %d constraints", seed, result.Inputs, len(result.Miter.Constraints))
		}
	}
}

func TestCommentsCountOnlyWhenConfirmed(t *testing.T) {
	for name, test := range map[string]struct {
		claim, want []aig.Node
		refuted     bool
	}{
		"reordered":    {claim: []aig.Node{3, 1, 2}, want: []aig.Node{3, 1, 2}},
		"turns an XOR": {claim: []aig.Node{4, 2, 3}, want: []aig.Node{4, 2, 3}},
		"has a gate":   {claim: []aig.Node{1, 2, 3, 5}, want: []aig.Node{1, 2, 3}, refuted: true},
		"incomplete":   {claim: []aig.Node{2, 1}, want: []aig.Node{1, 2, 3}, refuted: true},
		"repeats":      {claim: []aig.Node{2, 1, 3, 3}, want: []aig.Node{1, 2, 3}, refuted: true},
		"out of range": {claim: []aig.Node{2, 1, 3, 9}, want: []aig.Node{1, 2, 3}, refuted: true},
	} {
		c, v := circuit(nil, 5, 0)
		c.table(v[3], 0b0110, v[0], v[1])
		c.and(v[4], v[3], v[2])
		c.add(v[4])
		f := c.formula()
		for _, variable := range test.claim {
			f.Inputs = append(f.Inputs, variable.Lit())
		}
		if got := Recover(f); !slices.Equal(got.Inputs, test.want) || got.InputsRefuted != test.refuted {
			t.Errorf("%s: got the inputs %v, refuted %v", name, got.Inputs, got.InputsRefuted)
		}
	}
}

func TestHalfEncodedGatesAndConstants(t *testing.T) {
	c, in := circuit(nil, 3, 0)
	never, left, right, first, second := c.variable(), c.variable(), c.variable(), c.variable(), c.variable()
	c.and(never, in[0], in[0].Not())
	c.mux(left, in[0], in[1], in[2])
	c.and(right, never.Not(), in[1])
	for differ, pair := range map[aig.Lit][2]aig.Lit{first: {left, right}, second: {in[2], right}} {
		c.add(differ.Not(), pair[0], pair[1])
		c.add(differ.Not(), pair[0].Not(), pair[1].Not())
	}
	c.add(first, second)
	if got := Recover(c.formula()); !slices.Equal(got.Inputs, []aig.Node{1, 2, 3}) || len(got.Miter.Constraints) > 0 || len(got.Miter.Pairs) != 2 {
		t.Errorf("got the inputs %v and %+v", got.Inputs, got.Miter)
	}
}

func TestRandomClausesStayPlain(t *testing.T) {
	random := testkit.Random(1)
	c, _ := circuit(random, 50, 0)
	for range 210 {
		v := random.Perm(50)
		c.add(aig.Lit(2+2*v[0]+random.IntN(2)), aig.Lit(2+2*v[1]+random.IntN(2)), aig.Lit(2+2*v[2]+random.IntN(2)))
	}
	if got := Recover(c.formula()); !got.Plain || len(got.Inputs) != 50 || len(got.Miter.Constraints) != 210 {
		t.Errorf("got %d inputs and %d constraints", len(got.Inputs), len(got.Miter.Constraints))
	}
}
