package gen

import (
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/testkit"
)

// words returns every word of up to 10 bits, and a sample of wider ones.
func words(inputs int) []aig.Word {
	var all []aig.Word
	if inputs <= 10 {
		for number := range uint64(1) << inputs {
			all = append(all, aig.WordOf(number, inputs))
		}
		return all
	}
	random := testkit.Random(inputs)
	for range 100 {
		// Skewed words give long carries and equal numbers.
		word, density := make(aig.Word, inputs), random.Float64()
		for i := range word {
			word[i] = random.Float64() < density
		}
		all = append(all, word)
	}
	return all
}

func numbers(bits []bool, width int) []*big.Int {
	var all []*big.Int
	for chunk := range slices.Chunk(bits, width) {
		n := new(big.Int)
		for i, bit := range chunk {
			n.SetBit(n, i, uint(aig.Const(bit)))
		}
		all = append(all, n)
	}
	return all
}

func must(t *testing.T) func(netlist.Circuit, error) netlist.Circuit {
	return func(c netlist.Circuit, err error) netlist.Circuit {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return c
	}
}

func TestSortSorts(t *testing.T) {
	for _, algorithm := range SortAlgorithms {
		for _, size := range [][2]int{{2, 1}, {2, 5}, {3, 3}, {5, 2}, {10, 1}, {4, 4}, {9, 4}, {17, 3}, {3, 64}} {
			k, l := size[0], size[1]
			c := must(t)(Sort(algorithm, k, l))
			for _, word := range words(k * l) {
				got, want := numbers(c.Graph.Evaluate(word, c.Outputs...), l), numbers(word, l)
				slices.SortFunc(want, (*big.Int).Cmp)
				if slices.CompareFunc(got, want, (*big.Int).Cmp) != 0 {
					t.Fatalf("%s %d %d sorts %v as %v", algorithm, k, l, numbers(word, l), got)
				}
			}
		}
	}
}

func TestMultiplierMultiplies(t *testing.T) {
	for _, algorithm := range MultiplierAlgorithms {
		for _, bits := range []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 13, 14, 16, 19, 20, 29, 43} {
			c := must(t)(Multiplier(algorithm, bits))
			for _, word := range words(2 * bits) {
				operands, got := numbers(word, bits), numbers(c.Graph.Evaluate(word, c.Outputs...), 2*bits)[0]
				if got.Cmp(new(big.Int).Mul(operands[0], operands[1])) != 0 {
					t.Fatalf("%s %d multiplies %v to %v", algorithm, bits, operands, got)
				}
			}
		}
	}
}

func TestAFamilySharesItsNamesButNotItsStructure(t *testing.T) {
	var sorters, multipliers []netlist.Circuit
	for _, algorithm := range SortAlgorithms {
		sorters = append(sorters, must(t)(Sort(algorithm, 9, 4)))
	}
	for _, algorithm := range MultiplierAlgorithms {
		multipliers = append(multipliers, must(t)(Multiplier(algorithm, 12)))
	}
	for ends, family := range map[string][]netlist.Circuit{"x0[0] x8[3] y8[3]": sorters, "a[0] b[11] p[23]": multipliers} {
		for i, c := range family {
			t.Log(ends, c.Graph.Gates())
			if got := c.InputNames[0] + " " + c.InputNames[c.Graph.Inputs()-1] + " " + c.OutputNames[len(c.Outputs)-1]; got != ends {
				t.Errorf("got the names %s, want %s", got, ends)
			}
			for _, other := range family[:i] {
				both := c.Graph.Clone()
				both.Import(other.Graph, both.InputLits(), other.Outputs)
				if own := both.Gates() - c.Graph.Gates(); own < other.Graph.Gates()/2 {
					t.Errorf("%s: only %d of %d gates are not shared with circuit %d", ends, own, other.Graph.Gates(), i)
				}
			}
		}
	}
}

func TestBadRequestsAreRefused(t *testing.T) {
	refusal := func(_ netlist.Circuit, err error) error { return err }
	for want, err := range map[string]error{
		"pancake": refusal(Sort("quick", 4, 4)), "not 1": refusal(Sort(Bubble, 1, 4)), "not 65": refusal(Sort(Bubble, 65, 4)),
		"not 0": refusal(Sort(Pancake, 4, 0)), "not 99": refusal(Sort(Pancake, 4, 99)),
		"dadda": refusal(Multiplier("booth", 4)), "not -1": refusal(Multiplier(Array, -1)), "not 1025": refusal(Multiplier(Array, 1025)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
