package forecast

import (
	"container/heap"
	"math"
	"math/rand/v2"

	"github.com/lecast/lecast/internal/cube/partition"
)

// Draw is one cube of a sample. A uniform sample sets only the cube.
type Draw struct {
	Cube partition.Cube
	// Rank is the cube's place among all cubes, heaviest first.
	Rank int64
	// Share is its expected share of the cost. Its chance within a stratum is in proportion to it.
	Share float64
	// Stratum is the share of the stratum that it was drawn from.
	Stratum float64
	// Splits is the place of the earlier draw that gave up that stratum, or -1.
	Splits int
}

// Sample is a sequence of distinct cubes.
type Sample struct {
	// Cubes is the size of the population.
	Cubes      int64
	Stratified bool
	Draws      []Draw
}

// Uniform draws a simple random sample of at most size cubes, by the first steps
// of a Fisher-Yates shuffle that stores only the places it has touched.
func Uniform(cubes int64, size int, random *rand.Rand) Sample {
	moved := map[int64]int64{}
	at := func(i int64) int64 {
		if cube, ok := moved[i]; ok {
			return cube
		}
		return i
	}
	sample := Sample{Cubes: cubes}
	for i := range min(int64(size), cubes) {
		j := i + random.Int64N(cubes-i)
		sample.Draws = append(sample.Draws, Draw{Cube: partition.Cube(at(j))})
		moved[j] = at(i)
	}
	return sample
}

// Stratified draws at most size cubes, so that the first k of them are one from
// each of k strata of about equal share.
//
// Each step halves the largest stratum. Its cube lies in one half, where it is
// as good as a fresh draw, and the next cube is drawn from the other. The strata
// never depend on what was drawn, which keeps every prefix unbiased. A heavy cube
// soon has a stratum to itself, and so is taken with certainty.
func (p Population) Stratified(size int, random *rand.Rand) Sample {
	sample := Sample{Cubes: p.cubes, Stratified: true}
	var open strata
	keep := func(s stratum, draw int) {
		if s.draw = draw; s.end-s.start > 1 {
			heap.Push(&open, s)
		}
	}
	add := func(s stratum, splits int) {
		keep(s, len(sample.Draws))
		rank := p.pick(s, random)
		c := p.classOf(rank)
		sample.Draws = append(sample.Draws, Draw{Cube: c.at(rank - c.first), Rank: rank, Share: c.share, Stratum: s.share, Splits: splits})
	}
	add(p.stratum(0, p.cubes), -1)
	for len(sample.Draws) < size && len(open) > 0 {
		whole := heap.Pop(&open).(stratum)
		held, vacant := p.halve(whole)
		if sample.Draws[whole.draw].Rank >= vacant.start {
			held, vacant = vacant, held
		}
		keep(held, whole.draw)
		add(vacant, whole.draw)
	}
	return sample
}

// stratum is the cubes with ranks from start up to end.
type stratum struct {
	start, end int64
	share      float64
	draw       int
}

func (p Population) stratum(start, end int64) stratum {
	s := stratum{start: start, end: end, share: p.shareBefore(end) - p.shareBefore(start)}
	if c := p.classOf(start); end <= c.first+c.count {
		s.share = c.share * float64(end-start) // free of cancellation
	}
	return s
}

func (p Population) halve(s stratum) (heavy, light stratum) {
	half := p.shareBefore(s.start) + s.share/2
	c := p.classAt(half)
	middle := c.first + int64(math.Round((half-c.before)/c.share))
	middle = min(max(middle, s.start+1), s.end-1)
	return p.stratum(s.start, middle), p.stratum(middle, s.end)
}

// pick draws a rank in proportion to its share. A float chooses only the class,
// since it has too few bits to reach each of 2^62 cubes.
func (p Population) pick(s stratum, random *rand.Rand) int64 {
	c := p.classAt(p.shareBefore(s.start) + random.Float64()*s.share)
	start := min(max(s.start, c.first), s.end-1)
	end := max(min(s.end, c.first+c.count), start+1)
	return start + random.Int64N(end-start)
}

// strata is a heap with the largest share on top.
type strata []stratum

func (h strata) Len() int      { return len(h) }
func (h strata) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h *strata) Push(s any)   { *h = append(*h, s.(stratum)) }

func (h strata) Less(i, j int) bool {
	return h[i].share > h[j].share || h[i].share == h[j].share && h[i].start < h[j].start
}

func (h *strata) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}

// StandsFor returns, for each of the first n draws, how many cubes it stands for
// among them: the inverse of its chance of being drawn.
func (s Sample) StandsFor(n int) []float64 {
	counts := make([]float64, n)
	if !s.Stratified {
		for i := range counts {
			counts[i] = float64(s.Cubes) / float64(n)
		}
		return counts
	}
	for i, draw := range s.Draws[:n] {
		if counts[i] = draw.Stratum; i > 0 {
			counts[draw.Splits] -= draw.Stratum
		}
	}
	// A cube that is alone in its stratum stands for exactly one, whatever the subtractions left.
	const rounding = 1e-6
	for i := range counts {
		if counts[i] /= s.Draws[i].Share; counts[i] < 1+rounding {
			counts[i] = 1
		}
	}
	return counts
}
