package path

// The dynamic program over Tails. Layer k has the tails of k arcs. Those with the same jobs and nodes
// are merged. A layer that grows too wide drops its highest bounds, and the least bound that was ever
// dropped limits all later layers, because only the least bound of all is wanted.

import (
	"math/bits"
	"slices"
	"unsafe"
)

// A tail stands for all that have one key. Each field is the least among them.
type tail struct {
	slack float64
	cost  float64 // beyond the least cost of each job
	bound float64
}

// A tailKey has a node for each crew, in falling order, and then a bit for each job in the tail.
type tailKey []int32

type tailLayer struct {
	stride int
	tails  []tail
	keys   []int32
	index  []int32 // by open addressing: 1 + the place of a tail, or 0
}

type tailSearch struct {
	*Tails
	now, next *tailLayer
	limit     float64 // the bound from which a tail is of no use

	// Scratch space.
	key  tailKey
	done []int
}

func (t *Tails) stride() int { return len(t.p.Crews) + (len(t.p.Jobs)+31)/32 }

// MaxWidth returns the width at which Bound fits into memory.
func (t *Tails) MaxWidth(memory int64) int {
	each := int64(unsafe.Sizeof(tail{})) + 4*int64(t.stride())
	return int(min(memory/(3*each+24), 1<<28))
}

// Bound returns a lower bound on the plans in the graph that cost less than cutoff. It keeps about width
// tails in a layer, and gives up once it cannot pass known.
func (t *Tails) Bound(cutoff, known float64, width int) float64 {
	s := &tailSearch{Tails: t, limit: cutoff, key: make(tailKey, t.stride())}
	s.now, s.next = &tailLayer{stride: t.stride()}, &tailLayer{stride: t.stride()}
	for crew := range t.p.Crews {
		s.key[crew] = t.sink()
	}
	s.now.reindex(4)
	s.now.add(s.key, tail{bound: t.value})
	for {
		s.next.tails, s.next.keys, s.next.index = s.next.tails[:0], s.next.keys[:0], s.now.index
		s.next.reindex(4 << bits.Len(uint(len(s.now.tails)/2)))
		for k := range s.now.tails {
			s.expand(s.now.tails[k], s.now.key(k))
			if len(s.next.tails) > width {
				s.dropWorst()
			}
		}
		s.now, s.next = s.next, s.now
		least := s.limit
		for _, kept := range s.now.tails {
			least = min(least, kept.bound)
		}
		// No further layer can give more than the limit.
		if least == s.limit || s.limit <= known || s.limit < cutoff && s.limit-least < (cutoff-least)/50 {
			return least
		}
	}
}

// expand follows each arc back from the latest node of a tail.
func (s *tailSearch) expand(from tail, key tailKey) {
	if from.bound >= s.limit {
		return
	}
	n, crews := len(s.p.Jobs), len(s.p.Crews)
	v, others, jobs := key[0], key[1:crews], key[crews:]
	rest := s.whole
	s.done = s.done[:0]
	for k, word := range jobs {
		for word := uint32(word); word != 0; word &= word - 1 {
			j := k<<5 + bits.TrailingZeros32(word)
			s.done, rest = append(s.done, j), rest.plus(s.least[j], -1)
		}
	}
	if v < s.roots {
		if len(s.done) == n {
			s.limit = from.bound
		}
		return
	}

	// The crews leave the sink first, for nodes in falling order.
	var times span
	var step int32
	unfinished, lastFinish := 0.0, v
	for _, u := range others {
		if at := &s.nodes[u]; u == s.sink() {
			unfinished++
		} else {
			times, step, lastFinish = span{Lo: times.Lo + at.Lo, Hi: times.Hi + at.Hi}, max(step, at.step), u
		}
	}
	if unfinished > 0 {
		step = int32(len(s.sumSlack) - 1)
	}
	end := max(s.nodes[v].Lo, s.p.Ceil(rest.shortest-times.Hi)) // of a job that leads to v
	work := 60 + 4*len(s.done)
	for _, a := range s.arcsTo(v) {
		made := tail{from.slack + a.slack, from.cost, from.bound}
		if s.value+made.slack*(1-tailErr) >= s.limit {
			break
		}
		work += 5
		if a.job == finish && a.from > lastFinish || a.job < wait && jobs[a.job>>5]>>(a.job&31)&1 != 0 {
			continue
		}
		at, own := &s.nodes[a.from], &s.least[a.job%labels]
		if times.Hi+at.Hi+unfinished*at.latest < rest.shortest-own.shortest || unfinished == 0 && times.Lo+at.Lo > rest.longest-own.longest {
			continue
		}
		step := int(max(step, at.step))
		least, owed := s.leastSlack[step*n:][:n], s.sumSlack[step]
		for _, j := range s.done {
			owed -= least[j]
		}
		if a.job < wait {
			owed -= least[a.job]
			made.cost += max(0, s.p.Cost(&s.p.Jobs[a.job], end)-own.cost)
		}
		made.bound = max(made.bound, s.value+(made.slack+owed)*(1-tailErr), (s.whole.cost+made.cost)*(1-0x1p-42))
		work += 15 + len(s.done)
		if made.bound < s.limit {
			s.next.add(s.keyAfter(key, a), made)
			work += 40 + 8*bits.Len(uint(len(s.next.tails)))
		}
	}
	s.spend(work)
}

// keyAfter returns the key once an arc is followed back from the first node.
func (s *tailSearch) keyAfter(key tailKey, a backArc) tailKey {
	crews := len(s.p.Crews)
	copy(s.key, key)
	k := 0
	for ; k+1 < crews && key[k+1] > a.from; k++ {
		s.key[k] = key[k+1]
	}
	s.key[k] = a.from
	if a.job < wait {
		s.key[crews+int(a.job>>5)] |= 1 << (a.job & 31)
	}
	return s.key
}

// dropWorst drops about a third of the next layer, and at least one tail.
func (s *tailSearch) dropWorst() {
	l := s.next
	var sample [96]float64
	for k := range sample {
		sample[k] = l.tails[k*len(l.tails)/len(sample)].bound
	}
	slices.Sort(sample[:])
	s.limit = min(s.limit, sample[2*len(sample)/3])
	s.spend(2000 + 40*len(l.tails))
	kept := 0
	for k, t := range l.tails {
		if t.bound < s.limit {
			l.tails[kept] = t
			copy(l.key(kept), l.key(k))
			kept++
		}
	}
	l.tails, l.keys = l.tails[:kept], l.keys[:kept*l.stride]
	l.reindex(len(l.index))
}

func (l *tailLayer) key(k int) tailKey { return l.keys[k*l.stride:][:l.stride] }

func (l *tailLayer) add(key tailKey, t tail) {
	entry := l.entry(key)
	if *entry != 0 {
		old := &l.tails[*entry-1]
		*old = tail{min(old.slack, t.slack), min(old.cost, t.cost), min(old.bound, t.bound)}
		return
	}
	l.tails, l.keys = append(l.tails, t), append(l.keys, key...)
	*entry = int32(len(l.tails))
	if 2*len(l.tails) > len(l.index) {
		l.reindex(2 * len(l.index))
	}
}

func (l *tailLayer) entry(key tailKey) *int32 {
	var hash uint64
	for _, word := range key {
		hash = (hash ^ hash>>29 ^ uint64(uint32(word))) * 0x9e3779b97f4a7c15
	}
	for k := int(hash >> 33); ; k++ {
		entry := &l.index[k&(len(l.index)-1)]
		if *entry == 0 || slices.Equal(l.key(int(*entry-1)), key) {
			return entry
		}
	}
}

// reindex takes a power of two.
func (l *tailLayer) reindex(size int) {
	l.index = slices.Grow(l.index[:0], size)[:size]
	clear(l.index)
	for k := range l.tails {
		*l.entry(l.key(k)) = int32(k + 1)
	}
}
