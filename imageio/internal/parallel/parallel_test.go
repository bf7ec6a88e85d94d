package parallel

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"testing"
)

func TestStagesKeepOrderUpToAFailure(t *testing.T) {
	for threads := 1; threads <= 8; threads++ {
		var written []int
		err := New(t.Context(), threads).Stages(50, func() Steps {
			return Steps{
				Work: func(job int) error {
					if runtime.Gosched(); job == 5 {
						panic("first")
					} else if job > 5 {
						return errors.New("later")
					}
					return nil
				},
				After: func(job int) error {
					written = append(written, job)
					return nil
				},
			}
		})
		if err == nil || err.Error() != "first" || !slices.Equal(written, []int{0, 1, 2, 3, 4}) {
			t.Errorf("%d threads: wrote %v, error %v", threads, written, err)
		}
	}
}

func TestStagesEndWhenCancelled(t *testing.T) {
	for range 200 {
		ctx, cancel := context.WithCancel(t.Context())
		go cancel()
		if err := New(ctx, 4).Stages(1<<30, func() Steps { return Steps{} }); !errors.Is(err, context.Canceled) {
			t.Fatal(err)
		}
	}
}
