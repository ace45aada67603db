package solve

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/lecast/lecast/internal/system/atomicfile"
	"github.com/lecast/lecast/internal/system/digest"
	"github.com/lecast/lecast/internal/system/slurm"
	"github.com/lecast/lecast/schema"
)

// SlurmOptions say what the job array asks for.
type SlurmOptions struct {
	Partition string        `key:"partition" help:"The partition to submit to. By default, the cluster's."`
	Account   string        `key:"account" help:"The account to charge."`
	Time      time.Duration `key:"time" default:"0s" help:"Each task's time limit, such as 12h. A task that reaches it is resubmitted, and carries on. 0s is the partition's default."`
	Memory    Size          `key:"memory" default:"0" help:"Each task's memory, such as 8G. 0 is the partition's default."`
	CPUs      int           `key:"cpus" default:"1" range:"[1,)" help:"Each task's CPUs, and so how many cubes it solves at once."`
	Tasks     int           `key:"tasks" default:"100" range:"[1,)" help:"How many tasks share the cubes. There are never more than the cubes, or than the cluster's MaxArraySize."`
	Flags     []string      `key:"flags" help:"More options for sbatch, each in one piece, such as --qos=long."`
	Resubmits int           `key:"resubmits" default:"3" range:"[0,)" help:"How many times in a row to resubmit a task that ends without finishing a cube."`
	LateFiles time.Duration `key:"late_files" default:"90s" help:"How long a file can take to show on another machine."`
}

func (o SlurmOptions) check() error {
	for _, flag := range o.Flags {
		if len(strings.TrimLeft(flag, "-")) == 0 || flag[0] != '-' {
			return fmt.Errorf("solve.slurm.flags has %q, which is no option: write each in one piece, such as --qos=long", flag)
		}
	}
	return nil
}

// taskScript is the same for every run. All that varies reaches it as arguments.
const taskScript = `#!/bin/sh
logs=$1 shards=$2
shift 2
exec "$@" --shard "$SLURM_ARRAY_TASK_ID/$shards" >"$logs/$SLURM_ARRAY_JOB_ID-$SLURM_ARRAY_TASK_ID.log" 2>&1
`

const (
	workspacePrefix = "slurm-"
	// activeName is a file in a workspace whose tasks are not known to have ended. It names their clusters.
	activeName = "active"
)

// workspace is a folder of artifacts for the tasks alone. Later runs can
// replace the originals while a task still waits in the queue.
type workspace struct {
	dir    schema.Dir
	shards int
	// array lacks its indexes. Its name is how a restarted run finds its tasks.
	array slurm.Array
	// family starts the job name of every run on the same store.
	family   string
	clusters slurm.Clusters
}

func (r *run) prepareWorkspace(ctx context.Context) (w workspace, err error) {
	w.clusters = slurm.ClustersFor(r.Slurm.Flags)
	if w.shards, err = w.clusters.MaxArraySize(ctx); err != nil {
		return w, err
	}
	w.shards = min(w.shards, r.Slurm.Tasks, len(r.listing.order))
	self, err := os.Executable()
	if err != nil {
		return w, err
	}
	store, err := realPath(r.folder)
	if err != nil {
		return w, err
	}
	settings, err := r.taskSettings(store)
	if err != nil {
		return w, err
	}
	key := string(digest.Of(r.journal().Key, string(r.listing.sum), fmt.Sprint(w.shards, r.CubeTimeout, r.splits(), r.Split, r.SplitDepth)))[:12]
	w.dir = schema.Dir(filepath.Join(store, string(r.problem.Problem), workspacePrefix+key))
	w.family = familyOf(store)
	w.array = slurm.Array{
		Name: w.family + "-" + key,
		Resources: slurm.Resources{
			Partition: r.Slurm.Partition, Account: r.Slurm.Account, Time: r.Slurm.Time,
			Memory: int64(r.Slurm.Memory), CPUs: r.Slurm.CPUs, Flags: r.Slurm.Flags,
		},
		Script: w.path("task.sh"),
		Args:   append([]string{w.logs(), fmt.Sprint(w.shards), self, "solve", "--config=", "--out", string(w.dir)}, settings...),
	}

	for _, file := range r.Spec().Reads {
		if err := place(file.In(w.dir), file.In(r.job.In)); err != nil {
			return w, err
		}
	}
	return w, errors.Join(os.MkdirAll(w.logs(), 0o777), atomicfile.WriteBytes(w.array.Script, []byte(taskScript)), atomicfile.WriteBytes(w.path(activeName), []byte(w.clusters)))
}

func familyOf(store string) string { return "lecast-" + string(digest.Of(store))[:8] }

// taskSettings are the flags that give a task this run's parameters.
func (r *run) taskSettings(store string) ([]string, error) {
	args, err := json.Marshal(append([]string{}, r.Args...)) // JSON is YAML
	if err != nil {
		return nil, err
	}
	var flags []string
	for _, setting := range []string{
		"solver=" + r.choice.Selector,
		"args=" + string(args),
		"backend=" + string(r.Backend),
		fmt.Sprint("jobs=", r.Slurm.CPUs),
		fmt.Sprint("cube_timeout=", r.CubeTimeout),
		fmt.Sprint("cube_memory=", r.CubeMemory),
		fmt.Sprint("retries=", r.Retries),
		fmt.Sprint("split=", r.Split),
		fmt.Sprint("split_depth=", r.SplitDepth),
		"store=" + store,
	} {
		flags = append(flags, "--set", "solve."+setting)
	}
	return flags, nil
}

// realPath makes a folder, and returns the one name that it has from anywhere.
func realPath(folder string) (string, error) {
	absolute, err := filepath.Abs(folder)
	if err = errors.Join(err, os.MkdirAll(folder, 0o777)); err != nil {
		return "", err
	}
	return filepath.EvalSymlinks(absolute)
}

// place leaves a good copy alone: on NFS, replacing it would break a task that has it open.
func place(path, source string) error {
	wanted, err := digest.File(source)
	if err != nil {
		return err
	}
	if present, err := digest.File(path); err == nil && present == wanted {
		return nil
	}
	return atomicfile.Copy(path, source)
}

func (w workspace) path(name string) string { return filepath.Join(string(w.dir), name) }

func (w workspace) logs() string { return w.path("logs") }

// lastWords quotes the end of a task's log.
func (w workspace) lastWords(job slurm.JobID, index int) string {
	path := filepath.Join(w.logs(), fmt.Sprintf("%d-%d.log", job, index))
	text, err := os.ReadFile(path)
	if err != nil {
		return fmt.Sprintf("it left no log in %s; the compute nodes must be able to write there", w.logs())
	}
	const shown = 5
	lines := strings.Split(strings.TrimSpace(string(text)), "\n")
	return path + " ends:\n  " + strings.Join(lines[max(0, len(lines)-shown):], "\n  ")
}
