package slurm

import (
	"context"
	"slices"
	"strconv"
	"strings"
)

// State is a job state code, as squeue spells it in full.
type State string

// A task is Pending until it gets its resources, and Completed if its script exited with 0.
const (
	Pending   State = "PENDING"
	Completed State = "COMPLETED"
)

var failures = []State{"BOOT_FAIL", "CANCELLED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "REVOKED", "TIMEOUT"}

// Failed reports whether the task has ended badly.
func (s State) Failed() bool { return slices.Contains(failures, s) }

// Live reports whether the task may still run. Later versions of Slurm add states,
// and waiting for a task is safer than starting it twice.
func (s State) Live() bool { return s != Completed && !s.Failed() }

// Task is one element of a job array.
type Task struct {
	Job   JobID
	Index int
	State State
	// Reason says why a task is waiting.
	Reason string
	// Name is that of the job.
	Name string
}

// Queue lists this user's array tasks whose name starts with prefix. Slurm
// forgets a task some minutes after it ends.
func (c Clusters) Queue(ctx context.Context, prefix string) ([]Task, error) {
	output, err := c.ask(ctx, "squeue", user(), "--all", "--states=all", "--array", "--noheader", "--format=%F|%K|%T|%r|%j")
	if err != nil {
		return nil, err
	}
	var tasks []Task
	for line := range strings.Lines(output) {
		fields := strings.SplitN(strings.TrimSpace(line), "|", 5)
		if len(fields) < 5 || !strings.HasPrefix(fields[4], prefix) {
			continue
		}
		job, jobErr := strconv.ParseInt(fields[0], 10, 64)
		index, indexErr := strconv.Atoi(fields[1])
		if jobErr == nil && indexErr == nil {
			tasks = append(tasks, Task{JobID(job), index, State(fields[2]), fields[3], fields[4]})
		}
	}
	return tasks, nil
}
