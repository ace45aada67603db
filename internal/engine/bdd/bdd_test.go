package bdd

import (
	"math/rand/v2"
	"testing"

	"github.com/lecast/lecast/internal/testkit"
)

const plenty = 1 << 24

// holds evaluates f on a word, whose bit i is variable i.
func (s *Space) holds(f Function, word int) bool {
	for f.plain() != False {
		low, high := s.cofactors(f, s.top(f))
		if word>>(s.top(f)/spacing)&1 == 0 {
			f = low
		} else {
			f = high
		}
	}
	return f == True
}

// sample is a function of six variables, and its truth table.
type sample struct {
	Function
	table uint64
}

func samples(random *rand.Rand, s *Space, count int) []sample {
	list := []sample{{False, 0}}
	for i := range 6 {
		variable := sample{Function: s.Variable()}
		for word := range 64 {
			variable.table |= uint64(word>>i&1) << word
		}
		list = append(list, variable)
	}
	for range count {
		a, b := pick(random, list), pick(random, list)
		if random.IntN(3) == 0 {
			list = append(list, sample{s.Xor(a.Function, b.Function), a.table ^ b.table})
		} else {
			list = append(list, sample{s.And(a.Function, b.Function), a.table & b.table})
		}
	}
	return list
}

func pick(random *rand.Rand, list []sample) sample {
	chosen := list[random.IntN(len(list))]
	if random.IntN(2) == 0 {
		return sample{chosen.Not(), ^chosen.table}
	}
	return chosen
}

func TestOperationsMatchTruthTables(t *testing.T) {
	for seed := range 20 {
		random, s := testkit.Random(seed), NewSpace(plenty)
		list, canonical := samples(random, s, 3000), map[uint64]Function{}
		for _, f := range list {
			for word := range 64 {
				if s.holds(f.Function, word) != (f.table>>word&1 != 0) {
					t.Fatalf("seed %d: wrong on word %d", seed, word)
				}
			}
			if twin, found := canonical[f.table]; found && twin != f.Function {
				t.Fatalf("seed %d: one table has two functions", seed)
			}
			canonical[f.table] = f.Function
			if g, care := pick(random, list), pick(random, list); s.Agree(f.Function, g.Function, care.Function) != ((f.table^g.table)&care.table == 0) {
				t.Fatalf("seed %d: Agree is wrong", seed)
			}
		}
	}
}

func TestImageIsExactOrExhausted(t *testing.T) {
	exhausted := 0
	for seed := range 1000 {
		random, s := testkit.Random(seed), NewSpace(plenty)
		list := samples(random, s, 60)
		care, chosen, functions := pick(random, list), make([]sample, random.IntN(10)), []Function{}
		for i := range chosen {
			chosen[i] = pick(random, list)
			functions = append(functions, chosen[i].Function)
		}
		s.limit = s.steps + random.Int64N(2000)
		image := s.Image(care.Function, functions, plenty)
		if image.Exhausted() {
			exhausted++
			continue
		}

		want, got := map[int]bool{}, map[int]bool{}
		for word := range 64 {
			values := 0
			for i, f := range chosen {
				values |= int(f.table>>word&1) << i
			}
			want[values] = want[values] || care.table>>word&1 != 0
		}
		for word := range 1 << image.variables {
			values := 0
			for i, f := range image.Functions {
				if image.holds(f, word) {
					values |= 1 << i
				}
			}
			got[values] = got[values] || image.holds(image.Range, word)
		}
		for values := range 1 << len(chosen) {
			if got[values] != want[values] {
				t.Fatalf("seed %d: values %b are in the range: %v, want %v", seed, values, got[values], want[values])
			}
		}
	}
	if exhausted < 20 || exhausted > 500 {
		t.Errorf("%d of the images were exhausted", exhausted)
	}
}

func TestImageInterleavesTwoEqualWords(t *testing.T) {
	const bits = 8
	s, equal := NewSpace(plenty), True
	variables := make([]Function, 2*bits)
	for i := range variables {
		if variables[i] = s.Variable(); i >= bits {
			equal = s.And(equal, s.Xor(variables[i-bits], variables[i]).Not())
		}
	}
	if image := s.Image(equal, variables, plenty); len(image.nodes) > 6*bits {
		t.Errorf("the range has %d nodes", len(image.nodes))
	}
}

func TestAnExhaustedSpaceAgreesOnNothing(t *testing.T) {
	s := NewSpace(0)
	if a, b := s.Variable(), s.Variable(); s.Agree(a, b, True) || !s.Exhausted() {
		t.Error("two variables agree")
	}
	s = NewSpace(plenty)
	for range mostVariables {
		s.Variable()
	}
	if s.Agree(s.Variable(), s.Variable(), True) {
		t.Error("two variables past the limit agree")
	}
}
