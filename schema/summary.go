package schema

import "github.com/lecast/lecast/internal/logic/miter"

// Summary is summary.json.
type Summary struct {
	FormatVersion int `json:"format_version"`
	// Version is that of the lecast that gave the verdict.
	Version string        `json:"version"`
	Verdict miter.Verdict `json:"verdict"`
	// Reason says in one sentence what the verdict rests on.
	Reason string `json:"reason"`
	// Certified says that the proof folder has a certificate of this verdict, which has passed the checker. Certificate is null otherwise.
	Certified   bool         `json:"certified"`
	Certificate *Certificate `json:"certificate"`
	// Trusted lists what "equivalent" takes on trust. It is empty for the other verdicts.
	Trusted []string `json:"trusted"`
	// Checked is null if parse did not record the files.
	Checked        *Checked           `json:"checked"`
	Assumptions    []miter.Assumption `json:"assumptions"`
	Counterexample *Counterexample    `json:"counterexample"`
	Outputs        OutputCounts       `json:"outputs"`
	// All says that the run was to go on past a difference.
	All bool `json:"all"`
	// Partitioning and Solver are empty when reduce has settled the question.
	Partitioning string     `json:"partitioning"`
	Solver       string     `json:"solver"`
	Cubes        CubeCounts `json:"cubes"`
	// Estimate is null when no cube gives anything to go on.
	Estimate *Estimate `json:"estimate"`
	// Groups has the forecast of the open outputs, the cheapest first.
	Groups   []OutputGroup `json:"groups"`
	Warnings []string      `json:"warnings"`
}

// OutputCounts counts the rows of aggregate/outputs.parquet.
type OutputCounts struct {
	Proved    int `json:"proved"`
	Different int `json:"different"`
	Open      int `json:"open"`
}

// CubeCounts counts distinct cubes. A solved one is unsat or sat.
type CubeCounts struct {
	Total    int64 `json:"total"`
	Solved   int64 `json:"solved"`
	TimedOut int64 `json:"timed_out"`
	Failed   int64 `json:"failed"`
}

// The aggregate stage's files that are no tables.
var (
	SummaryJSON = File{Aggregate, "summary.json"}
	ReportHTML  = File{Aggregate, "report.html"}
	// These two are there only for a difference.
	Waveform  = File{Aggregate, "difference.vcd"}
	Testbench = File{Aggregate, "testbench.v"}
)

// Store writes summary.json.
func (s Summary) Store(dir Dir) error {
	s.FormatVersion = FormatVersion
	return storeJSON(dir, SummaryJSON, s)
}

// LoadSummary reads summary.json.
func LoadSummary(dir Dir) (Summary, error) { return loadJSON[Summary](dir, SummaryJSON) }
