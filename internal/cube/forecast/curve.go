package forecast

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

// These constants come from CaDiCaL on sorting circuits and multipliers. Accuracy is measured on other pairs.
const (
	// fading is how much less each rung counts than the one above it.
	fading = 0.7
	// lastSlope is the doublings of cost for each of the last inputs to be freed. The slope bends towards it over about so many inputs.
	lastSlope, bend = 1.0, 30
	// leastSlope keeps noise, or a solver's fixed cost, from passing for a flat curve.
	leastSlope = 0.2
	// Where cubes vary, the whole run has the rare hard ones that a rung misses. It gets skewGain doublings for each unit of variance, up to mostVariance.
	skewGain, mostVariance = 0.5, 2
	// A forecast's error, in doublings, has these standard deviations: one for any run, and one for each input that is still fixed.
	runError, inputError = 0.7, 0.16
	// mostDoublings keeps a forecast within a float.
	mostDoublings = 800
)

// Rung is the costs of some cubes that fix so many inputs.
type Rung struct {
	Fixed   int
	Seconds []float64
}

// Curve is a line through the logarithms of some rungs.
type Curve struct {
	// It passes through 2^doublings seconds at so many inputs fixed.
	fixed, doublings float64
	// Slope is the doublings for each input that is freed.
	Slope float64
	// variance is that of the doublings within a rung.
	variance float64
	// fewest is the top rung's inputs.
	fewest int
}

// Fit takes at least one rung, that with the fewest inputs fixed first.
func Fit(rungs []Rung) Curve {
	const shortest = 0.005 // seconds, below which a time is the start of a process
	var xs, ys, weights []float64
	var scatter, freedom float64
	for i, r := range rungs {
		var doublings []float64
		for _, seconds := range r.Seconds {
			doublings = append(doublings, math.Log2(max(seconds, shortest)))
		}
		mean, variance := stat.PopMeanVariance(doublings, nil)
		n, weight := float64(len(doublings)), math.Pow(fading, float64(i))
		xs, ys, weights = append(xs, float64(r.Fixed)), append(ys, mean), append(weights, n*weight)
		// The top rungs have few cubes, so the variance looks further down.
		scatter, freedom = scatter+math.Sqrt(weight)*n*variance, freedom+math.Sqrt(weight)*(n-1)
	}
	c := Curve{fixed: stat.Mean(xs, weights), doublings: stat.Mean(ys, weights), Slope: 1, fewest: rungs[0].Fixed}
	if freedom > 0 {
		c.variance = min(scatter/freedom, mostVariance)
	}
	var squares, products float64
	for i, w := range weights {
		squares, products = squares+w*(xs[i]-c.fixed)*(xs[i]-c.fixed), products+w*(xs[i]-c.fixed)*(ys[i]-c.doublings)
	}
	if squares > 0 {
		c.Slope = max(-products/squares, leastSlope)
	}
	return c
}

// At returns the mean cost of a cube that fixes so many inputs, if that is near the rungs.
func (c Curve) At(fixed int) float64 {
	const wary = 0.5 // slope, since a probe that overruns is wasted
	return math.Exp2(c.doublings + c.variance*math.Ln2/2 + max(c.Slope, wary)*(c.fixed-float64(fixed)))
}

// Whole extrapolates to no input fixed.
func (c Curve) Whole(confidence float64) Total {
	doublings := c.doublings + skewGain*c.variance + c.fixed*(c.Slope+(lastSlope-c.Slope)*bend/(bend+c.fixed))
	reach := math.Sqrt2 * math.Erfinv(confidence) * math.Hypot(runError, inputError*float64(c.fewest))
	power := func(x float64) float64 { return math.Exp2(min(x, mostDoublings)) }
	return Total{Value: power(doublings), Low: power(doublings - reach), High: power(doublings + reach)}
}
