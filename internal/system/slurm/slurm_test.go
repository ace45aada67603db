package slurm

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lecast/lecast/internal/testkit"
)

// only makes a script the one command on PATH.
func only(t *testing.T, name, body string) {
	t.Helper()
	t.Setenv("PATH", filepath.Dir(testkit.Script(t, name, body)))
}

func TestQueueKeepsOnlyOurArrayTasks(t *testing.T) {
	t.Setenv("SQUEUE_PARTITION", "other")
	only(t, "squeue", `[ -z "$SQUEUE_PARTITION" ] && printf '%s\n' '7|0|RUNNING|None|ours-a' '7|1|PREEMPTED|None|ours-a' \
'8|N/A|RUNNING|None|ours-b' '9|0|RUNNING|None|theirs|ours' 'a warning'`)
	tasks, err := Clusters("").Queue(t.Context(), "ours")
	if want := []Task{{7, 0, "RUNNING", "None", "ours-a"}, {7, 1, "PREEMPTED", "None", "ours-a"}}; err != nil || !slices.Equal(tasks, want) {
		t.Fatalf("got %v and %v", tasks, err)
	}
	if !tasks[0].State.Live() || tasks[1].State.Live() || !tasks[1].State.Failed() || Completed.Live() {
		t.Error("the states are misread")
	}
}

func TestSubmitSpellsIndexesAndFindsTheJob(t *testing.T) {
	only(t, "sbatch", `case "$*" in *" --array=0-2,5,7-8 task.sh a b") printf 'quota: 5\n42;west\n';; esac`)
	if job, err := (Array{Indexes: []int{0, 1, 2, 5, 7, 8}, Script: "task.sh", Args: []string{"a", "b"}}).Submit(t.Context()); job != 42 {
		t.Errorf("got %d and %v", job, err)
	}
}

func TestAMachineWithoutArraysOrSlurmIsExplained(t *testing.T) {
	only(t, "scontrol", "echo 'MaxArraySize            = 0'")
	if _, err := Clusters("").MaxArraySize(t.Context()); err == nil || !strings.Contains(err.Error(), "--shard") {
		t.Errorf("got %v", err)
	}
	if err := Clusters("").Cancel(t.Context(), "ours"); err == nil || !strings.Contains(err.Error(), "scancel is not on PATH") {
		t.Errorf("got %v", err)
	}
}
