package engine

import (
	"context"
	"errors"
	"fmt"
	"sync"
)

// bandPixels is the most work that a thread takes at once: enough to make taking
// it free, and little enough that threads finish together.
const bandPixels = 1 << 15

// bands hands out the rows of a job in order, and keeps the first failure.
type bands struct {
	sync.Mutex
	rows, size int
	next, done int
	progress   func(rowsDone, rows int)

	working  []int // for each thread, its band's first row
	cancels  []context.CancelFunc
	failedAt int
	err      error
}

// crash carries a panic to the caller's goroutine, where it can be recovered.
type crash struct{ cause any }

func (c crash) Error() string { return fmt.Sprint(c.cause) }

// take reports the end of a thread's last band, and returns its next.
func (b *bands) take(thread, finished int, err error) (from, to int) {
	b.Lock()
	defer b.Unlock()
	if at := b.working[thread]; err != nil && (b.err == nil || at < b.failedAt) {
		b.failedAt, b.err = at, err
		for other, row := range b.working {
			if row > at {
				b.cancels[other]() // earlier bands go on: they may fail too
			}
		}
	}
	if b.err != nil {
		return 0, 0
	}
	if b.done += finished; finished > 0 && b.progress != nil {
		b.progress(b.done, b.rows)
	}
	from, b.next = b.next, min(b.next+b.size, b.rows)
	b.working[thread] = from
	return from, b.next
}

// inParallel runs a pure job. Most pictures are opaque, and filters cost about half as
// much on them, so if opaque is set it first goes as far as it can on that assumption.
func (e *Engine) inParallel(j *job, opaque bool) (err error) {
	row := 0
	if opaque {
		if vector, _ := e.compileVector(j, true); vector != nil {
			if row, err = e.share(j, vector, 0); !errors.Is(err, errGaveUp) {
				return err
			}
		}
	}
	vector, err := e.vectorUnit(j)
	if err == nil {
		_, err = e.share(j, vector, row)
	}
	return err
}

// share runs the rows from first on, on all threads. With an error it returns a row
// before which all are done.
func (e *Engine) share(j *job, vector *vectorUnit, first int) (int, error) {
	threads := min(e.options.Threads, j.height)
	size := bandPixels / j.width
	if vector != nil && vector.rows.Scattered {
		size = max(size, tileHeight)
	}
	b := &bands{
		rows:     j.height,
		size:     max(1, min(size, j.height/(8*threads))),
		next:     first,
		done:     first,
		progress: e.options.Progress,
		working:  make([]int, threads),
	}
	var work []func()
	for thread := range threads {
		ctx, cancel := context.WithCancel(e.machine.Budget.Context())
		defer cancel()
		b.cancels = append(b.cancels, cancel)
		budget := e.machine.Budget.Fork(threads)
		defer budget.Start(ctx)()
		w := e.newWorker(j, vector, budget)
		defer func() { e.stats.add(w.stats) }()
		work = append(work, func() {
			defer func() {
				if p := recover(); p != nil {
					b.take(thread, 0, crash{p})
				}
			}()
			for from, to := b.take(thread, 0, nil); from < to; {
				from, to = b.take(thread, to-from, w.rows(from, to))
			}
		})
	}
	var group sync.WaitGroup
	for _, other := range work[1:] {
		group.Go(other)
	}
	work[0]()
	group.Wait()
	if c, ok := b.err.(crash); ok {
		panic(c.cause)
	}
	return b.failedAt, b.err
}
