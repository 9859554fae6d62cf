// SPDX-License-Identifier: GPL-2.0-or-later
/* The cells that hold what does not fit a slot. Its sequence and its set's lock cover them too. */
#include "bpf/block.h"
#include "maps/cs.h"

int cs_cell_read(struct work *w, __u32 at, __u32 key, __u32 len);
int cs_cell_write(struct work *w, __u32 at, __u32 key, __u32 len);

NDN_GLOBAL int cs_cell_read(struct work *w, __u32 at, __u32 key, __u32 len)
{
	const struct ndn_cs_cell *cell = cell_find(key);

	if (!w || !cell)
		return false;
	bytes_copy(work_at(w, at), cell->bytes, len, NDN_CS_CELL);
	return true;
}

NDN_GLOBAL int cs_cell_write(struct work *w, __u32 at, __u32 key, __u32 len)
{
	struct ndn_cs_cell *cell = cell_find(key);

	if (w && cell)
		bytes_copy(cell->bytes, work_at(w, at), len, NDN_CS_CELL);
	return 0;
}

NDN_GLOBAL int cs_cells_read(struct work *w, __u32 at, __u32 slot, __u32 len)
{
#pragma GCC unroll 8
	for (__u32 i = 0; i < NDN_CS_CELLS; i++) {
		__u32 done = NDN_CS_INLINE + i * NDN_CS_CELL;

		if (done < len && !cs_cell_read(w, at + done, slot * NDN_CS_CELLS + i, len - done))
			return false;
	}
	return true;
}

NDN_GLOBAL int cs_cells_write(struct work *w, __u32 at, __u32 slot, __u32 len)
{
#pragma GCC unroll 8
	for (__u32 i = 0; i < NDN_CS_CELLS; i++) {
		__u32 done = NDN_CS_INLINE + i * NDN_CS_CELL;

		if (done < len)
			cs_cell_write(w, at + done, slot * NDN_CS_CELLS + i, len - done);
	}
	return 0;
}

NDN_GLOBAL int cs_cells_shrink(__u32 slot, __u32 held, __u32 wanted)
{
	for (__u32 i = 0; i < NDN_CS_CELLS && wanted + i < opaque(held); i++)
		cell_drop(slot * NDN_CS_CELLS + wanted + i);
	return 0;
}

NDN_GLOBAL int cs_cells_grow(__u32 slot, __u32 held, __u32 wanted)
{
	for (__u32 i = 0; i < NDN_CS_CELLS && held + i < opaque(wanted); i++) {
		if (!cell_make(slot * NDN_CS_CELLS + held + i)) {
			cs_cells_shrink(slot, held + i, held);
			return false;
		}
	}
	return true;
}
