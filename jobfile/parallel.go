package jobfile

import (
	"io"
	"runtime"
	"sync"
)

// grain is the least number of rows that is worth a goroutine.
const grain = 1 << 13

// inParts cuts [0, n) into a part for each core and returns, in order, what
// work makes of each.
func inParts[T any](n int, work func(from, to int) T) []T {
	results := make([]T, max(1, min(runtime.GOMAXPROCS(0), n/grain)))
	size := n/len(results) + 1
	var wg sync.WaitGroup
	for i := 1; i < len(results); i++ {
		wg.Go(func() { results[i] = work(i*size, min(n, (i+1)*size)) })
	}
	results[0] = work(0, min(n, size))
	wg.Wait()
	return results
}

// writeRows writes n rows in order, while every core formats the ones to come.
func writeRows(w io.Writer, n int, format func(buf []byte, from, to int) []byte) error {
	var wg sync.WaitGroup
	defer wg.Wait()
	ahead := make([]chan []byte, 2*runtime.GOMAXPROCS(0))
	begin := func(block int, buf []byte) {
		if from := block * grain; from < n {
			wg.Go(func() { ahead[block%len(ahead)] <- format(buf, from, min(n, from+grain)) })
		}
	}
	for block := range ahead {
		ahead[block] = make(chan []byte, 1)
		begin(block, nil)
	}
	for block := 0; block*grain < n; block++ {
		buf := <-ahead[block%len(ahead)]
		if _, err := w.Write(buf); err != nil {
			return err
		}
		begin(block+len(ahead), buf[:0])
	}
	return nil
}
