package forecast

import (
	"math"

	"github.com/lecast/lecast/internal/cube/partition"
)

// chunkClasses groups the cubes of Construction 1 by how many of the unbalanced
// chunks take their rarer value. That fixes the weight when the chunks are
// disjoint and share a function. Otherwise it is a guide, which is all that a draw needs.
func chunkClasses(selectors []partition.Selector) []class {
	var even, uneven []int
	var heaviest partition.Cube
	var rarer float64
	for j, s := range selectors {
		ones := 0
		for _, value := range s.Table {
			if value {
				ones++
			}
		}
		zeros := len(s.Table) - ones
		if ones == zeros {
			even = append(even, j)
			continue
		}
		if ones > zeros {
			heaviest |= 1 << j
		}
		uneven, rarer = append(uneven, j), rarer+float64(min(ones, zeros))/float64(len(s.Table))
	}
	n := len(uneven)
	rarer /= float64(max(n, 1))

	choose := pascal(n)
	classes := make([]class, n+1)
	for k := range classes {
		classes[k] = class{
			weight: math.Ldexp(math.Pow(rarer, float64(k))*math.Pow(1-rarer, float64(n-k)), -len(even)),
			count:  choose[n][k] << len(even),
			at: func(i int64) partition.Cube {
				cube := heaviest
				for _, j := range even {
					cube, i = cube|partition.Cube(i&1)<<j, i>>1
				}
				// What is left of i numbers a k-subset, in the combinatorial number system.
				for place, left := n-1, k; left > 0; place-- {
					if without := choose[place][left]; i >= without {
						cube, i, left = cube^1<<uneven[place], i-without, left-1
					}
				}
				return cube
			},
		}
	}
	return classes
}

// pascal returns the binomial coefficients up to n. Those of 62 selectors fit,
// where a multiplicative formula would overflow on the way.
func pascal(n int) [][]int64 {
	choose := make([][]int64, n+1)
	for i := range choose {
		choose[i] = make([]int64, n+1)
		choose[i][0] = 1
		for k := 1; k <= i; k++ {
			choose[i][k] = choose[i-1][k-1] + choose[i-1][k]
		}
	}
	return choose
}
