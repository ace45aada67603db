package forecast

import (
	"cmp"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/lecast/lecast/internal/cube/partition"
)

const (
	// costExponent is the guess that a cube's cost grows as this power of its
	// weight: midway between a square root and visiting every word. A wrong guess
	// costs some precision, and never biases the estimate.
	costExponent = 0.75
	// evenShare of the draws ignores the weights, so that a cube that looks empty keeps a chance.
	evenShare = 0.1
	// mostWeighed is how many cubes are worth weighing one by one.
	mostWeighed = 1 << 16
	// discoveryDraws random words find the heavy cubes among more than that.
	discoveryDraws = 1 << 18
)

// class is a set of cubes of one weight, which may be far too many to list.
type class struct {
	weight float64
	count  int64
	// at returns the class's i-th cube.
	at func(i int64) partition.Cube

	share  float64 // each cube's expected share of the cost
	first  int64   // the rank of its first cube
	before float64 // the share of all the cubes before that
}

// Population is a rule's cubes, ranked from the heaviest to the lightest.
type Population struct {
	classes []class
	cubes   int64
	// Heaviest is the largest weight of a cube.
	Heaviest float64
	// Unlocated is the share of the input words that lie in cubes of unknown weight.
	Unlocated float64
}

// NewPopulation ranks a rule's cubes, at a cost that does not grow with their number.
func NewPopulation(rule partition.Rule, weights partition.Weights) Population {
	p := Population{cubes: rule.Cubes()}
	switch {
	case weights.Equal():
		p.classes = []class{{weight: 1 / float64(p.cubes), count: p.cubes, at: func(i int64) partition.Cube { return partition.Cube(i) }}}
	case p.cubes <= mostWeighed:
		cubes := make([]partition.Cube, p.cubes)
		for i := range cubes {
			cubes[i] = partition.Cube(i)
		}
		p.classes = listedClasses(cubes, weights)
	case rule.OverGates():
		p.classes, p.Unlocated = discoveredClasses(p.cubes, weights)
	default:
		p.classes = chunkClasses(rule.Selectors)
	}
	p.rank()
	return p
}

// rank orders the classes, and shares the expected cost out among them.
func (p *Population) rank() {
	slices.SortStableFunc(p.classes, func(a, b class) int { return cmp.Compare(b.weight, a.weight) })
	p.Heaviest = p.classes[0].weight
	var sum float64
	for _, c := range p.classes {
		sum += float64(c.count) * math.Pow(c.weight, costExponent)
	}
	var first int64
	var before float64
	for i := range p.classes {
		c := &p.classes[i]
		c.share = (1-evenShare)*math.Pow(c.weight, costExponent)/sum + evenShare/float64(p.cubes)
		c.first, c.before = first, before
		first, before = first+c.count, before+c.share*float64(c.count)
	}
}

func listedClasses(cubes []partition.Cube, weights partition.Weights) []class {
	byWeight := map[float64][]partition.Cube{}
	for _, cube := range cubes {
		weight := weights.Of(cube)
		byWeight[weight] = append(byWeight[weight], cube)
	}
	var classes []class
	for _, weight := range slices.Sorted(maps.Keys(byWeight)) {
		members := byWeight[weight]
		classes = append(classes, class{weight: weight, count: int64(len(members)), at: func(i int64) partition.Cube { return members[i] }})
	}
	return classes
}

// discoveredClasses lists the cubes that random words land in, and puts all the
// others in one class. It also returns that class's weight.
func discoveredClasses(total int64, weights partition.Weights) ([]class, float64) {
	random := rand.New(rand.NewPCG(0, 0))
	found := make([]partition.Cube, discoveryDraws)
	for i := range found {
		found[i] = weights.Draw(random)
	}
	slices.Sort(found)
	found = slices.Compact(found)

	classes, rest := listedClasses(found, weights), 1.0
	for _, c := range classes {
		rest = max(0, rest-c.weight*float64(c.count))
	}
	if others := total - int64(len(found)); others > 0 {
		classes = append(classes, class{weight: rest / float64(others), count: others, at: func(i int64) partition.Cube {
			skipped := sort.Search(len(found), func(j int) bool { return int64(found[j])-int64(j) > i })
			return partition.Cube(i + int64(skipped))
		}})
	}
	return classes, rest
}

// classOf returns the class of the cube at a rank.
func (p Population) classOf(rank int64) *class {
	return &p.classes[sort.Search(len(p.classes), func(i int) bool { return p.classes[i].first > rank })-1]
}

// shareBefore returns the share of all the cubes before a rank.
func (p Population) shareBefore(rank int64) float64 {
	c := p.classOf(rank)
	return c.before + c.share*float64(rank-c.first)
}

// classAt returns the class in which the running total of the shares passes a value.
func (p Population) classAt(share float64) *class {
	return &p.classes[sort.Search(len(p.classes), func(i int) bool { return p.classes[i].before > share })-1]
}
