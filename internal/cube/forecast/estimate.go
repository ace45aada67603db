package forecast

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"
)

const (
	// Trusted is the fewest cubes whose interval deserves its name.
	Trusted = 30
	// widest caps the factor between an estimate and its interval's ends, which
	// two or three cubes would otherwise make astronomical.
	widest = 100
)

// Total is the estimated cost of all the cubes.
type Total struct {
	Value, Low, High float64
	// Mean and SD are per cube. One cube shows no spread, so its SD is 0.
	Mean, SD float64
	// Skewed says that a few cubes, whose cost the design did not foresee, dominate the error.
	Skewed bool
}

// Precision returns how far the interval reaches from the estimate, as a share of it.
func (t Total) Precision() float64 {
	if t.Value == 0 {
		return 0
	}
	return max(t.High-t.Value, t.Value-t.Low) / t.Value
}

// Exact returns the total of a complete list of costs.
func Exact(costs []float64) Total {
	return Sample{Cubes: int64(len(costs))}.Estimate(costs, 0)
}

// Estimate returns the Horvitz-Thompson estimate from the costs of the sample's
// first cubes. There must be at least one.
func (s Sample) Estimate(costs []float64, confidence float64) Total {
	standsFor, cubes := s.StandsFor(len(costs)), float64(s.Cubes)
	var t Total
	var spent, squares float64
	for i, cost := range costs {
		t.Value, spent = t.Value+cost*standsFor[i], spent+cost
	}
	t.Low, t.High, t.Mean = t.Value, t.Value, t.Value/cubes
	for i, cost := range costs {
		squares += standsFor[i] * (cost - t.Mean) * (cost - t.Mean)
	}

	var e scatter
	if int64(len(costs)) < s.Cubes {
		e = s.scatter(costs, standsFor)
		// Only the unsolved cubes are in doubt. Their cost is positive and skewed, so
		// its interval is taken on a log scale, and never reaches below what was spent.
		if rest := t.Value - spent; rest > 0 {
			down, up := e.reach(rest, confidence)
			t.Low, t.High, t.Skewed = spent+rest/down, spent+rest*up, e.skewed(rest)
		}
	}
	// Squares about an estimated mean fall short by that mean's variance.
	if len(costs) > 1 {
		t.SD = math.Sqrt((squares + e.variance/cubes) / (cubes - 1))
	}
	return t
}

// scatter describes the error of an estimate, from the terms that make it up.
type scatter struct {
	terms int
	// variance is the estimate's. The third and fourth moments are on the same scale.
	variance, third, fourth float64
}

func (e *scatter) add(deviation float64) {
	square := deviation * deviation
	e.terms++
	e.variance, e.third, e.fourth = e.variance+square, e.third+square*deviation, e.fourth+square*square
}

func (s Sample) scatter(costs, standsFor []float64) (e scatter) {
	if !s.Stratified {
		n := float64(len(costs))
		var mean float64
		for _, cost := range costs {
			mean += cost / n
		}
		for i, cost := range costs {
			e.add((cost - mean) * math.Sqrt(standsFor[i]*(standsFor[i]-1)*n/max(n-1, 1)))
		}
		return e
	}

	// One cube a stratum shows no variance, so each is compared with those of the
	// strata beside it. What differs between strata can only widen the interval.
	var open []int
	for i := range costs {
		if standsFor[i] > 1 {
			open = append(open, i)
		}
	}
	slices.SortFunc(open, func(a, b int) int { return cmp.Compare(s.Draws[a].Rank, s.Draws[b].Rank) })
	for place, i := range open {
		var expected, neighbours float64
		for _, j := range open[max(place-1, 0):min(place+2, len(open))] {
			if j != i {
				expected, neighbours = expected+costs[j]*s.Draws[i].Share/s.Draws[j].Share, neighbours+1
			}
		}
		// k(k-1) is k² with the finite-population correction.
		e.add((costs[i] - expected/max(neighbours, 1)) * math.Sqrt(standsFor[i]*(standsFor[i]-1)/(1+1/max(neighbours, 1))))
	}
	// A costly cube also pulls its two neighbours' deviations down, which leaves this much of the third moment.
	e.third /= (1 - 2.0/8) / math.Pow(1.5, 1.5)
	return e
}

// skewness is that of the estimate: the terms' own, over the root of their number.
func (e scatter) skewness() float64 {
	if e.variance == 0 {
		return 0
	}
	return min(e.third/math.Pow(e.variance, 1.5), 1)
}

// skewed applies Cochran's rule, that a normal interval needs more than 25 times
// the squared skewness in cubes, to errors that are large enough to matter.
func (e scatter) skewed(rest float64) bool {
	const cochran, slight = 1.0 / 5, 0.05
	return e.skewness() > cochran && math.Sqrt(e.variance) > slight*rest
}

// reach returns the factors by which the interval lies below and above the unsolved cubes' cost.
func (e scatter) reach(rest, confidence float64) (down, up float64) {
	// However alike n cubes are, one in n may still be otherwise.
	n := float64(max(e.terms, 1))
	spread := math.Sqrt(e.variance/(rest*rest) + 1/(n*n))

	// Satterthwaite: when a few terms hold most of the variance, it is known as badly as from a few cubes.
	freedom := n - 1
	if e.fourth > 0 {
		freedom = min(freedom, 2*e.variance*e.variance/e.fourth)
	}
	t := student(confidence, max(freedom, 1))

	// A sample that misses the costly cubes looks both cheap and steady. The
	// Cornish-Fisher term moves the upper end out for that; the lower end stays.
	z := math.Sqrt2 * math.Erfinv(confidence)
	shift := max(e.skewness(), 0) * (2*z*z + 1) / 6
	return min(math.Exp(t*spread), widest), min(math.Exp((t+shift)*spread), widest)
}

// student returns the two-sided quantile of Student's t distribution.
func student(confidence, freedom float64) float64 {
	x := mathext.InvRegIncBeta(freedom/2, 0.5, 1-confidence)
	return math.Sqrt(freedom * (1 - x) / x)
}

// Chebyshev applies the paper's bound, Pr{error > ε} ≤ sd² / (ε² n mean²), to the
// plain mean of n cubes. It returns the ε that holds at the confidence, and the
// n that the target ε asks for.
func (t Total) Chebyshev(n int, confidence, target float64) (epsilon, needed float64) {
	if t.Mean == 0 {
		return 0, 1
	}
	bound := t.SD * t.SD / (t.Mean * t.Mean * (1 - confidence))
	return math.Sqrt(bound / float64(n)), max(1, math.Ceil(min(bound/target/target, math.MaxInt64)))
}
