package schema

// Trial is a row of trials.parquet.
type Trial struct {
	Choice     string   `column:"choice" help:"The solver and the partitioning."`
	Config     string   `column:"config" help:"The same as YAML."`
	Cubes      int64    `column:"cubes" help:"How many cubes it has."`
	Solved     int64    `column:"solved" help:"How many of them the trial solved. 0 for a price from counting operations."`
	Seconds    float64  `column:"seconds" help:"The forecast for all cubes, in core-seconds."`
	Conflicts  *float64 `column:"conflicts" help:"The forecast in conflicts, if the solver reports them."`
	Wall       float64  `column:"wall_seconds" help:"The forecast wall time on the cores planned for."`
	LowerBound bool     `column:"lower_bound" help:"Whether the trial was cut short, so that the truth may be far higher."`
}

// TrialsFooter is what the planner concluded.
type TrialsFooter struct {
	Chosen Trial `json:"chosen"`
	Cores  int   `json:"cores"`
	// Decided says that the chosen trial itself answered the question.
	Decided bool `json:"decided"`
	// Sequential names the SAT solver to fall back on, if one run of it is an option.
	Sequential string `json:"sequential"`
	// ByOutput names the solvers for single groups of outputs, if going by those is an option. Groups counts the groups.
	ByOutput []string `json:"by_output"`
	Groups   int      `json:"groups"`
}

// The planner's files.
var (
	Trials = Table[Trial, TrialsFooter]{File{Plan, "trials.parquet"}, "A choice that the planner or `tune` priced."}
	// ChoiceYAML has only the keys that the planner decided, so it can be cached.
	ChoiceYAML = File{Plan, "choice.yaml"}
	// PlannedYAML is a whole config, with those decisions in it.
	PlannedYAML = File{Plan, "pipeline.yaml"}
)

// Tune is the folder of `lecast tune`.
const Tune Stage = "tune"

// What tune writes: a table like [Trials], and the winner as a whole config.
var (
	TuneTrials = File{Tune, Trials.Name}
	TunedYAML  = File{Tune, PlannedYAML.Name}
)
