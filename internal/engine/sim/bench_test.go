package sim

import (
	"math"
	"testing"
	"time"

	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/testkit"
)

func timeSearch(b *testing.B, p *Prover, cube Cube) time.Duration {
	start := time.Now()
	if word, err := p.Search(b.Context(), cube); word != nil || err != nil {
		b.Fatalf("got %v, error %v", word, err)
	}
	return time.Since(start)
}

// BenchmarkPublicPairs searches random cubes of 2^28 words. It reports the time
// that all words would take, and the gain over one kernel for all cubes.
func BenchmarkPublicPairs(b *testing.B) {
	for _, pair := range [][3]string{
		{"CvK16", "mult/column16x16.aig", "mult/karatsuba16x16.aig"},
		{"BvP9x4", "sort-fraig/BubbleSort_9_4.aig", "sort-fraig/PancakeSort_9_4.aig"},
		{"PvS10x4", "sort-fraig/PancakeSort_10_4.aig", "sort-fraig/SelectionSort_10_4.aig"},
	} {
		b.Run(pair[0], func(b *testing.B) {
			m, random := publicPair(b, pair[1], pair[2]), testkit.Random(1)
			fixed := SplitOrder(m)[:m.Graph.Inputs()-28]
			tuned, shared := must(NewProver(m, Auto)), must(newProver(m, Auto, tuning{specialise: math.Inf(1)}))
			defer tuned.Close()
			defer shared.Close()
			var tunedTime, sharedTime time.Duration
			for b.Loop() {
				cube := fixing(fixed, random.Uint64())
				tunedTime += timeSearch(b, tuned, cube)
				sharedTime += timeSearch(b, shared, cube)
			}
			b.ReportMetric(math.Ldexp(tunedTime.Seconds()/float64(b.N), len(fixed)), "s/proof")
			b.ReportMetric(sharedTime.Seconds()/tunedTime.Seconds(), "x-shared")
		})
	}
}

// BenchmarkTinyCube measures what a cube costs apart from its words: each has one vector.
func BenchmarkTinyCube(b *testing.B) {
	m := sorters(6, 3)
	p := must(NewProver(m, Auto))
	defer p.Close()
	for i := 0; b.Loop(); i++ {
		var box Box
		for pair := range 9 {
			box = append(box, Factor{[]int{2 * pair, 2*pair + 1}, [][]uint32{{0, 3}, {1, 2}}[i>>pair&1]})
		}
		timeSearch(b, p, Cube{Boxes: []Box{box}})
	}
}

func BenchmarkCompare(b *testing.B) {
	m := multipliers(64)
	for name, output := range map[string]int{"12 inputs": 5, "16 inputs": 7, "22 inputs": 10} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if word, err := Compare(m.Graph, m.Pairs[output].Left, m.Pairs[output].Right).Run(b.Context()); word != nil || err != nil {
					b.Fatalf("got %v, error %v", word, err)
				}
			}
		})
	}
}

func BenchmarkCost(b *testing.B) {
	for name, m := range map[string]miter.Miter{"64 inputs": multipliers(32), "160 inputs": multipliers(80), "narrow cones": sideBySide(100, 8)} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				Cost(m)
			}
			b.ReportMetric(float64(m.Graph.Gates()), "gates")
		})
	}
}
