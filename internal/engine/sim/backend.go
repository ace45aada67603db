package sim

import (
	"fmt"

	"github.com/lecast/lecast/internal/engine/sim/kernel"
)

// Backend names what runs a kernel.
type Backend string

// The back ends. Auto picks the fastest one that works.
const (
	Auto        Backend = "auto"
	AVX512      Backend = "avx512"
	AVX2        Backend = "avx2"
	NEON        Backend = "neon"
	Interpreter Backend = "interpreter"
)

func (b Backend) target() (kernel.Target, error) {
	var target kernel.Target
	switch b {
	case Auto:
		return kernel.Fastest(), nil
	case AVX512:
		target = kernel.AVX512
	case AVX2:
		target = kernel.AVX2
	case NEON:
		target = kernel.NEON
	case Interpreter:
		target = kernel.Interpreter
	default:
		return 0, fmt.Errorf("unknown back end %q: use auto, avx512, avx2, neon or interpreter", b)
	}
	if err := target.Usable(); err != nil {
		return 0, fmt.Errorf("back end %s cannot run, since %w: use auto", b, err)
	}
	return target, nil
}

// Seconds converts a cost to CPU time on the back end, roughly.
func (b Backend) Seconds(cost float64) (float64, error) {
	target, err := b.target()
	return cost / operationsPerSecond[target], err
}
