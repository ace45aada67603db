package slurm

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/lecast/lecast/internal/system/lazy"
)

// JobID is the number of a job array.
type JobID int64

// Resources are what each task asks for. A zero field leaves it to the cluster.
type Resources struct {
	Partition, Account string
	Time               time.Duration
	// Memory is in bytes.
	Memory int64
	CPUs   int
	// Flags are further options of sbatch, one to a string.
	Flags []string
}

// Array is a job array.
type Array struct {
	Name string
	// Indexes is ascending.
	Indexes []int
	Resources
	// Script is the path of a batch script, which gets Args. It must save its own output.
	Script string
	Args   []string
}

// jobLine is what --parsable prints. A site's plugins may print other lines too.
var jobLine = lazy.Regexp(`(?m)^(\d+)(?:;.*)?$`)

// Submit queues the array. Slurm is told not to requeue its tasks, so that the
// caller sees each failure.
func (a Array) Submit(ctx context.Context) (JobID, error) {
	output, err := command(ctx, "sbatch", a.arguments()...)
	if err != nil {
		return 0, err
	}
	match := jobLine().FindStringSubmatch(output)
	if match == nil {
		return 0, fmt.Errorf("sbatch gave no job id; it printed %q", output)
	}
	id, err := strconv.ParseInt(match[1], 10, 64)
	return JobID(id), err
}

// arguments puts the user's flags between those they may override and those they may not.
func (a Array) arguments() []string {
	args := []string{"--nodes=1", "--ntasks=1", "--output=/dev/null"}
	if a.Partition != "" {
		args = append(args, "--partition="+a.Partition)
	}
	if a.Account != "" {
		args = append(args, "--account="+a.Account)
	}
	if a.Time > 0 {
		args = append(args, fmt.Sprintf("--time=%d", (a.Time+time.Minute-1)/time.Minute))
	}
	if a.Memory > 0 {
		args = append(args, fmt.Sprintf("--mem=%dM", (a.Memory+1<<20-1)>>20))
	}
	if a.CPUs > 0 {
		args = append(args, fmt.Sprintf("--cpus-per-task=%d", a.CPUs))
	}
	fixed := []string{"--parsable", "--no-requeue", "--job-name=" + a.Name, "--array=" + ranges(a.Indexes), a.Script}
	return slices.Concat(args, audible(a.Flags), ClustersFor(a.Flags).Flags(), fixed, a.Args)
}

// silencing matches --quiet, which hides the job's id, and --wait, which holds it back. Their letters may start a group.
var silencing = lazy.Regexp(`^(?:--(?:qu|qui|quie|quiet|wait)$|-([HOvs]*)[QW]+)`)

// audible returns flags without those, and without the clusters, which are given in one form.
func audible(flags []string) (kept []string) {
	for _, flag := range flags {
		for silencing().MatchString(flag) {
			flag = silencing().ReplaceAllString(flag, "-$1")
		}
		if flag != "-" && !clustersFlag().MatchString(flag) {
			kept = append(kept, flag)
		}
	}
	return kept
}

// ranges spells ascending numbers as "0-3,7".
func ranges(numbers []int) string {
	var parts []string
	for first := 0; first < len(numbers); {
		last := first
		for last+1 < len(numbers) && numbers[last+1] == numbers[last]+1 {
			last++
		}
		part := strconv.Itoa(numbers[first])
		if last > first {
			part += "-" + strconv.Itoa(numbers[last])
		}
		parts, first = append(parts, part), last+1
	}
	return strings.Join(parts, ",")
}
