package sat

// pace times restarts as Glucose does: the search restarts when recent clauses
// have more glue than usual. The averages are in fixed point, so that they are
// the same on every processor.
type pace struct {
	recent, usual int64
	conflicts     int64
	sinceRestart  int
}

const (
	recentSpan = 32
	usualSpan  = 4096
	// shortestRun is the least number of conflicts between restarts.
	shortestRun = 30
)

func (p *pace) record(glue int) {
	p.conflicts++
	p.sinceRestart++
	scaled := int64(glue) << 20
	p.recent += (scaled - p.recent) / min(p.conflicts, recentSpan)
	p.usual += (scaled - p.usual) / min(p.conflicts, usualSpan)
}

func (p *pace) due() bool { return p.sinceRestart >= shortestRun && 10*p.recent > 11*p.usual }
