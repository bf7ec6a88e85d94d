// Package parallel spreads numbered jobs over goroutines.
package parallel

import (
	"context"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
)

// Pool says how many goroutines may work, and when they must stop.
// It is made for one call and not kept.
type Pool struct {
	ctx     context.Context
	threads int
}

// New returns a pool of the given size; below 1 means one for each processor.
func New(ctx context.Context, threads int) Pool {
	if threads < 1 {
		threads = runtime.GOMAXPROCS(0)
	}
	return Pool{ctx, threads}
}

// AtMost returns a pool of no more than n, for work that cannot use more.
func (p Pool) AtMost(n int) Pool { return Pool{p.ctx, min(n, p.threads)} }

// Err reports whether the work has been cancelled.
func (p Pool) Err() error { return p.ctx.Err() }

// Each runs jobs 0 to n-1. Every goroutine calls newWorker once, so a worker
// may own scratch memory. The result is the error of the lowest job that
// failed, whatever the pool's size. A job's panic is returned as its error,
// since no caller could recover it from another goroutine.
func (p Pool) Each(n int, newWorker func() func(job int) error) error {
	var (
		next     atomic.Int64
		mu       sync.Mutex
		firstJob = n
		firstErr error
	)
	work := func() {
		var run func(int) error
		for {
			job := int(next.Add(1) - 1)
			if job >= n {
				return
			}
			err := p.Err()
			if err == nil {
				err = Guard(func() error {
					if run == nil {
						run = newWorker()
					}
					return run(job)
				})
			}
			if err != nil {
				next.Store(int64(n))
				mu.Lock()
				if job < firstJob {
					firstJob, firstErr = job, err
				}
				mu.Unlock()
				return
			}
		}
	}
	var wg sync.WaitGroup
	for range min(p.threads, n) - 1 {
		wg.Go(work)
	}
	work()
	wg.Wait()
	return firstErr
}

// Rows calls do on bands of rows, top to bottom-1, that together cover a
// picture. It fails only if cancelled or if do panics.
func (p Pool) Rows(width, height int, do func(top, bottom int)) error {
	const bandPixels = 1 << 17
	band := max(1, bandPixels/max(1, width))
	return p.Each((height+band-1)/band, func() func(int) error {
		return func(job int) error {
			do(job*band, min(height, (job+1)*band))
			return nil
		}
	})
}

// Stages runs jobs 0 to n-1, each in up to three steps. A worker's Before and
// After steps run in job order and one at a time; its Work steps overlap.
// Memory is bounded by what the workers own.
func (p Pool) Stages(n int, newWorker func() Steps) error {
	before, after := newTurn(), newTurn()
	// Every job that starts must take its turns, or later ones would wait for
	// ever; so cancellation is checked within the first turn and not by Each.
	return New(context.Background(), p.threads).Each(n, func() func(int) error {
		steps := newWorker()
		first := func(job int) error {
			if err := p.Err(); err != nil || steps.Before == nil {
				return err
			}
			return steps.Before(job)
		}
		return func(job int) error {
			ok, err := before.take(job, true, first)
			if ok && steps.Work != nil {
				err = Guard(func() error { return steps.Work(job) })
			}
			if _, afterErr := after.take(job, ok && err == nil, steps.After); err == nil {
				err = afterErr
			}
			return err
		}
	})
}

// Steps are the parts of a job under Stages. Any may be nil.
type Steps struct {
	Before, Work, After func(job int) error
}

// Guard calls do and turns a panic into an error.
func Guard(do func() error) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("%v", r)
		}
	}()
	return do()
}

// A turn lets jobs through one at a time, in order.
type turn struct {
	cond   *sync.Cond
	next   int
	failed bool
}

func newTurn() *turn { return &turn{cond: sync.NewCond(new(sync.Mutex))} }

// take waits for job's turn and runs step, unless this job or an earlier one
// has failed. It reports whether the job may go on.
func (t *turn) take(job int, ok bool, step func(int) error) (_ bool, err error) {
	t.cond.L.Lock()
	defer t.cond.L.Unlock()
	for t.next != job && !t.failed {
		t.cond.Wait()
	}
	if ok = ok && !t.failed; ok && step != nil {
		err = Guard(func() error { return step(job) })
	}
	t.next, t.failed = job+1, !ok || err != nil
	t.cond.Broadcast()
	return !t.failed, err
}
