package value

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync/atomic"
	"weak"
)

// Limits bound a run. Zero means no limit.
type Limits struct {
	Steps  int64 // loop turns, backward branches and calls
	Memory int64 // bytes that are live at once
	Pixels int64 // pixels in one image
}

// Budget is what is left of a run's limits. It belongs to one goroutine.
type Budget struct {
	// Steps is the number of steps still allowed. Engines count it down themselves.
	Steps int64

	limits  Limits
	ctx     context.Context
	stopped *atomic.Bool

	live      int64 // an upper bound: it falls only when holdings are recounted
	unsampled int64
	sampleAt  int64
	holdings  []holding
}

// holding stands for the memory reserved since the one before, and lasts as long
// as one owner picked from that stretch. As in a heap profiler, this is exact for
// large series, and cheap and right on average for small ones.
type holding struct {
	alive func() bool
	size  int64
}

const meanSample = 32 << 10

// NewBudget returns a budget that nothing cancels yet.
func NewBudget(limits Limits) *Budget {
	b := &Budget{limits: limits}
	b.Start(context.Background())
	return b
}

// Start begins a run under ctx with a full allowance of steps; memory that is in
// use stays counted. Call the returned function when the run is over.
func (b *Budget) Start(ctx context.Context) (done func()) {
	stopped := new(atomic.Bool)
	stopped.Store(ctx.Err() != nil)
	b.ctx, b.stopped = ctx, stopped
	b.RefillSteps()
	release := context.AfterFunc(ctx, func() { stopped.Store(true) })
	return func() { release() }
}

// Fork returns a budget for one of n goroutines of the same run. They share the
// memory that is left.
func (b *Budget) Fork(n int) *Budget {
	fork := &Budget{limits: b.limits, ctx: b.ctx, stopped: b.stopped}
	if b.limits.Memory > 0 {
		fork.live = b.limits.Memory - (b.limits.Memory-b.live)/int64(n)
		fork.holdings = []holding{{func() bool { return true }, fork.live}}
	}
	fork.RefillSteps()
	return fork
}

// Include counts the memory of an idle budget too, for as long as that is in use.
func (b *Budget) Include(other *Budget) {
	b.live, b.unsampled = b.live+other.live, b.unsampled+other.unsampled
	b.holdings = append(b.holdings, other.holdings...)
}

// Limits returns the limits that the budget started from.
func (b *Budget) Limits() Limits { return b.limits }

// Context returns the context of the current run.
func (b *Budget) Context() context.Context { return b.ctx }

// RefillSteps restores the full allowance of steps.
func (b *Budget) RefillSteps() {
	b.Steps = b.limits.Steps
	if b.Steps == 0 {
		b.Steps = math.MaxInt64
	}
}

// Step counts one loop turn, backward branch or call, and polls.
func (b *Budget) Step() error {
	b.Steps--
	if b.Steps < 0 || b.stopped.Load() {
		return b.refuse()
	}
	return nil
}

// CanStep reports whether Step would succeed.
func (b *Budget) CanStep() bool { return b.Steps > 0 && !b.stopped.Load() }

// Stopped reports whether Poll would fail.
func (b *Budget) Stopped() bool { return b.stopped.Load() }

// Poll returns an error once the run is cancelled. It is cheap enough for inner loops.
func (b *Budget) Poll() error {
	if b.stopped.Load() {
		return b.refuse()
	}
	return nil
}

func (b *Budget) refuse() error {
	if !b.stopped.Load() {
		return Errorf(LimitError, "max-steps", "stopped at the limit of %d steps", b.limits.Steps).
			Mend("check that the loop ends, or raise --max-steps")
	}
	e := Errorf(LimitError, "interrupted", "interrupted")
	if errors.Is(b.ctx.Err(), context.DeadlineExceeded) {
		e = Errorf(LimitError, "timeout", "stopped at the time limit").Mend("check that the loop ends, or raise --timeout")
	}
	e.Cause = b.ctx.Err()
	return e
}

// Afford reports whether size more bytes fit, without counting them.
func (b *Budget) Afford(size int64) error {
	limit := b.limits.Memory
	if limit == 0 || size <= limit-b.live {
		return nil
	}
	if size <= limit {
		if _, err := Await(b, b.live, func() bool { runtime.GC(); return true }); err != nil {
			return err
		}
		if b.dropDead(); size <= limit-b.live {
			return nil
		}
	}
	return Errorf(LimitError, "max-memory", "%d more bytes would pass the memory limit of %d", size, limit).
		Mend("make less at once, or raise --max-memory")
}

// Reserve counts size bytes for as long as owner is reachable. Call it before
// allocating them.
func Reserve[T any](b *Budget, owner *T, size int64) error {
	if b.limits.Memory == 0 {
		return nil
	}
	if err := b.Afford(size); err != nil {
		return err
	}
	b.live += size
	if size < 2*meanSample {
		b.unsampled += size
		if b.unsampled < b.sampleAt {
			return nil
		}
		// A script could dodge samples that it can predict.
		size, b.unsampled, b.sampleAt = b.unsampled, 0, rand.Int64N(2*meanSample)
	}
	pointer := weak.Make(owner)
	b.holdings = append(b.holdings, holding{func() bool { return pointer.Value() != nil }, size})
	if len(b.holdings) == cap(b.holdings) {
		b.dropDead()
		b.holdings = slices.Grow(b.holdings, len(b.holdings))
	}
	return nil
}

// Await returns the result of work that cannot poll, such as an allocation, and that
// goes over about size bytes. If the run is cancelled first, long work is left to
// finish on its own, so it must share nothing that a script can change.
func Await[T any](b *Budget, size int64, work func() T) (result T, err error) {
	const long = 4 << 20
	if size < long || b.ctx.Done() == nil {
		return work(), nil
	}
	var made T
	done := make(chan any, 1)
	go func() {
		defer func() { done <- recover() }()
		made = work()
	}()
	select {
	case p := <-done:
		if p != nil {
			panic(p) // on the goroutine that reports it
		}
		return made, nil
	case <-b.ctx.Done():
		return result, b.Cancelled()
	}
}

// Cancelled returns the error of a run whose context has ended.
func (b *Budget) Cancelled() error {
	b.stopped.Store(true)
	return b.refuse()
}

func (b *Budget) dropDead() {
	b.holdings = slices.DeleteFunc(b.holdings, func(h holding) bool {
		dead := !h.alive()
		if dead {
			b.live -= h.size
		}
		return dead
	})
}
