package planner

import (
	"github.com/lecast/lecast/internal/engine"
	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/schema"
)

// roster names the engines that a config leaves open, the likeliest first.
type roster struct {
	// priced can be priced in advance, as simulation can. tried are known only by trials, as SAT solvers are.
	priced, tried []string
	// splitting know which inputs to fix, and suit a miter only if it has such inputs.
	splitting []string
	// reserve is the first fallback, which steps in when all of tried turn out to be broken.
	reserve []string
	// lastResort is for a miter whose cubes are out of reach, or empty.
	lastResort string
}

// rosterFor looks for no outside program if there is nothing to solve.
func rosterFor(asked Choice, circuit schema.Circuit) (r roster) {
	const mostTried = 3
	switch name := asked.Solve.Solver; {
	case asked.priced():
		return roster{priced: []string{name}}
	case name != engine.Auto && splits(engine.Lookup(name)):
		return roster{tried: []string{name}, splitting: []string{name}}
	case name != engine.Auto:
		return roster{tried: []string{name}}
	}
	for _, e := range engine.Table {
		_, priced := e.(solver.Pricer)
		_, outside := e.(solver.Installable)
		switch traits := e.Traits(); {
		case outside && circuit.Settled || circuit.Certify && !traits.Logs || !engine.Usable(e):
		case priced:
			r.priced = append(r.priced, traits.Name)
		case splits(e):
			r.splitting = append(r.splitting, traits.Name)
		case traits.LastResort:
			r.lastResort = traits.Name
		case traits.Fallback:
			r.reserve = append(r.reserve, traits.Name)[:1]
		case len(r.tried) < mostTried:
			r.tried = append(r.tried, traits.Name)
		}
	}
	// The fallback that logs is a fair rival, since the others pay for having their proofs replayed.
	if len(r.tried) == 0 || circuit.Certify {
		r.tried, r.reserve = append(r.tried, r.reserve...), nil
	}
	return r
}

func splits(e solver.Engine) bool {
	_, is := e.(solver.Splitter)
	return is
}
