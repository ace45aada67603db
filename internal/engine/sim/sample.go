package sim

import (
	"math/rand/v2"

	"github.com/lecast/lecast/internal/engine/sim/kernel"
	"github.com/lecast/lecast/internal/engine/sim/lut"
	"github.com/lecast/lecast/internal/logic/aig"
)

// Sample words keep a domain's constant inputs, and treat all others as free.
// They only guide guesses and checks, so they need not lie in the domain.

// randomWords returns 64 uniform sample words, as a value for each input.
func (d domain) randomWords(random *rand.PCG) []uint64 {
	values := make([]uint64, len(d.base))
	for input, varies := range d.varying() {
		if values[input] = -uint64(aig.Const(d.base[input])); varies {
			values[input] = random.Uint64()
		}
	}
	return values
}

// sample returns rows of sample words, reusing the memory of vectors.
func (d domain) sample(vectors []kernel.Vector, rows int, random *rand.PCG) []kernel.Vector {
	varying := d.varying()
	vectors = kernel.Vectors(vectors, rows*len(varying))
	for i := range vectors {
		input := i % len(varying)
		for part := range vectors[i] {
			bits := -uint64(aig.Const(d.base[input]))
			if varying[input] {
				bits = lut.Leaning(part, random)
			}
			vectors[i][part] = bits
		}
	}
	return vectors
}
