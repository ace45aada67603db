package pipeline

import (
	"os"

	"github.com/lecast/lecast/internal/system/atomicfile"
	"github.com/lecast/lecast/runner"
	"github.com/lecast/lecast/runner/config"
	"github.com/lecast/lecast/schema"
)

// LastConfig is where a run records its config, for status.
func LastConfig(dir schema.Dir) string { return runner.CacheIn(dir).Path("last.yaml") }

// remember records a config before it runs, since a run that is killed has no
// later chance. A run that is refused calls forget, which puts the earlier one back.
func remember(dir schema.Dir, c Config) (forget func(), err error) {
	path := LastConfig(dir)
	earlier, absent := os.ReadFile(path)
	forget = func() {
		if absent != nil {
			os.Remove(path)
		} else {
			_ = atomicfile.WriteBytes(path, earlier) // the run's own error matters more
		}
	}
	return forget, c.Write(path, "The config of the last run.")
}

// lastConfig returns that of the last run in a folder, with the planner's choices.
func lastConfig(dir schema.Dir) (Config, bool) {
	for _, path := range []string{LastConfig(dir), schema.PlannedYAML.In(dir)} {
		file, err := Read(path)
		if c := config.Build[Config](file.Settings); err != nil || !c.choice().Open() {
			return c, err == nil
		}
	}
	return Config{}, false
}
