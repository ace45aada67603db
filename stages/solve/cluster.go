package solve

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/lecast/lecast/internal/engine/solver"
	"github.com/lecast/lecast/internal/system/journal"
	"github.com/lecast/lecast/internal/system/process"
	"github.com/lecast/lecast/internal/system/slurm"
	"github.com/lecast/lecast/schema"
)

// Each look at the queue costs the whole cluster, so they thin out as a run ages.
const (
	shortestPause = 250 * time.Millisecond
	longestPause  = 30 * time.Second
	pausesPerAge  = 20
)

// cluster sees a run's shards through Slurm. It keeps no state on disk: the
// queue says what is running, and the tasks' files say what is done.
type cluster struct {
	*run
	workspace
	reader *journal.Reader[record]
	tasks  []task
	// said has the lines that have been shown.
	said map[string]bool
	// abandoned explains the first task that was given up.
	abandoned *schema.Halt
}

// task follows one shard through its submissions.
type task struct {
	shard schema.Shard
	done  bool
	// job is 0 until the shard is first submitted.
	job slurm.JobID
	// recorded is how many of the shard's pieces had records at that submission.
	recorded int
	// gone is when the job was first seen to have ended.
	gone time.Time
	// barren counts the submissions in a row that recorded nothing.
	barren int
}

func (r *run) solveOnSlurm(ctx context.Context, reader *journal.Reader[record]) error {
	defer process.Hold()() // the tasks must be cancelled, however long that takes
	w, err := r.prepareWorkspace(context.WithoutCancel(ctx))
	if err != nil {
		return err
	}
	c := &cluster{run: r, workspace: w, reader: reader, tasks: make([]task, w.shards), said: map[string]bool{}}
	for i := range c.tasks {
		c.tasks[i].shard = schema.Shard{Index: i, Count: w.shards}
	}
	if err := c.follow(ctx); err != nil {
		return err // any tasks carry on, for the next run to find
	}
	r.halt = cmp.Or(r.halt, c.abandoned)

	if err := w.clusters.Cancel(context.WithoutCancel(ctx), w.array.Name); err != nil {
		r.job.Progress.Say(fmt.Sprintf("tasks may still be running; end them with `%s`: %v", w.clusters.Command("scancel", "--name="+w.array.Name), err))
	} else {
		os.Remove(w.path(activeName)) // if it stays, it only costs a look at the queue
	}
	// The tables hold errors, which the next run must try again. The logs stay.
	return os.RemoveAll(w.dir.Folder(schema.Solve))
}

func (c *cluster) follow(ctx context.Context) error {
	for first := true; ; first = false {
		// The queue comes first, so that the files of a task that has just ended are seen.
		queue, trouble := c.clusters.Queue(ctx, c.family)
		if err := c.collect(); err != nil {
			return err
		}
		if c.settled() || !slices.ContainsFunc(c.tasks, func(t task) bool { return !t.done }) || c.stopped(ctx) {
			return nil
		}
		if trouble == nil {
			trouble = c.submit(ctx, c.review(queue))
		}
		if trouble != nil && first {
			return trouble
		}
		if trouble != nil {
			c.sayOnce(fmt.Sprintf("%v; trying again", trouble))
		}
		select {
		case <-ctx.Done():
		case <-time.After(min(max(time.Since(c.began)/pausesPerAge, shortestPause), longestPause)):
		}
	}
}

// collect reads what the tasks have written. The journals show each cube as it
// finishes, and a shard's table adds its errors.
func (c *cluster) collect() error {
	if err := c.recall(c.reader); err != nil {
		return err
	}
	present, err := schema.Shards(c.dir)
	if err != nil {
		return err
	}
	for i := range c.tasks {
		t := &c.tasks[i]
		t.done = t.done || !c.hasWork(t.shard) || slices.Contains(present, t.shard) && c.merge(t.shard)
	}
	c.count()
	return nil
}

// merge reports whether a shard's tables could be read. They may be only partly visible yet.
func (c *cluster) merge(shard schema.Shard) bool {
	solved, err := shard.Load(c.dir, c.problem.Problem)
	if err != nil {
		return false
	}
	for _, row := range solved.Results {
		c.note(recordOf(row.Child(nil)))
	}
	for _, row := range solved.Children {
		c.note(recordOf(row))
	}
	c.halt = cmp.Or(c.halt, solved.Halt)
	return true
}

// review returns the shards that need submitting.
func (c *cluster) review(queue []slurm.Task) (indexes []int) {
	states := make([]slurm.State, len(c.tasks))
	for _, queued := range queue {
		if queued.Name != c.array.Name || queued.Index >= len(c.tasks) {
			if queued.State.Live() {
				c.sayOnce(fmt.Sprintf("Slurm job %d is from a run with other settings; `%s` ends it", queued.Job, c.clusters.Command("scancel", fmt.Sprint(queued.Job))))
			}
			continue
		}
		t := &c.tasks[queued.Index]
		if queued.State.Live() && queued.Job > t.job {
			c.sayOnce(fmt.Sprintf("reattached to Slurm job %d", queued.Job))
			c.attach(t, queued.Job)
		}
		if queued.Job == t.job {
			states[queued.Index] = queued.State
		}
		if queued.State == slurm.Pending && !slices.Contains([]string{"None", "Priority", "Resources"}, queued.Reason) {
			c.sayOnce(fmt.Sprintf("Slurm job %d is waiting: %s", queued.Job, queued.Reason))
		}
	}
	for i, state := range states {
		t := &c.tasks[i]
		if state != "" && state.Live() {
			t.gone = time.Time{}
		} else if !t.done && (t.job == 0 || c.lost(t, state)) {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

// lost reports whether to resubmit a task that has ended with cubes left. Its
// state is empty if Slurm has forgotten it.
func (c *cluster) lost(t *task, state slurm.State) bool {
	if t.gone.IsZero() {
		t.gone = time.Now()
	}
	fruitful := c.recorded(t.shard) > t.recorded
	// Files may be on their way: the task's to here, or ours to a node that keeps failing.
	if prompt := state.Failed() && (fruitful || t.barren == 0); !prompt && time.Since(t.gone) < c.Slurm.LateFiles {
		return false
	}
	if t.barren++; fruitful {
		t.barren = 0
	}
	ending := fmt.Sprintf("Slurm task %d_%d ended (%s) with cubes left", t.job, t.shard.Index, cmp.Or(state, "no longer listed"))
	if t.barren > c.Slurm.Resubmits {
		message := fmt.Sprintf("%s, and is given up after %d fruitless tries; %s", ending, t.barren, c.lastWords(t.job, t.shard.Index))
		t.done, c.abandoned = true, cmp.Or(c.abandoned, &schema.Halt{Fault: solver.Crashed, Message: message})
		return false
	}
	c.job.Progress.Say(ending + "; resubmitting it")
	c.attach(t, t.job) // so that if sbatch refuses, that too counts as a fruitless try
	return true
}

// submit is never interrupted, so that no job starts after the others are cancelled.
func (c *cluster) submit(ctx context.Context, indexes []int) error {
	if len(indexes) == 0 {
		return nil
	}
	array := c.array
	array.Indexes = indexes
	job, err := array.Submit(context.WithoutCancel(ctx))
	if err != nil {
		return err
	}
	for _, i := range indexes {
		c.attach(&c.tasks[i], job)
	}
	c.job.Progress.Say(fmt.Sprintf("submitted %d of %d tasks as Slurm job %d; logs are in %s", len(indexes), len(c.tasks), job, c.logs()))
	return nil
}

func (c *cluster) attach(t *task, job slurm.JobID) {
	t.job, t.recorded, t.gone = job, c.recorded(t.shard), time.Time{}
}

// recorded counts the pieces of a shard that have a record.
func (c *cluster) recorded(shard schema.Shard) (count int) {
	for place := shard.Index; place < len(c.listing.order); place += shard.Count {
		if cube := c.listing.order[place]; c.ledger.get(piece{Cube: cube}).Status != "" {
			count += 1 + len(c.ledger.children[cube])
		}
	}
	return count
}

func (c *cluster) sayOnce(line string) {
	if !c.said[line] {
		c.said[line] = true
		c.job.Progress.Say(line)
	}
}
