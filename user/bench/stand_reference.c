// SPDX-License-Identifier: GPL-2.0-or-later
/* The floor and the bare store as a stand's forwarder. */
#include <errno.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/param.h>
#include <unistd.h>

#include "user/bench/reference.skel.h"
#include "user/bench/stand.h"
#include "user/util/log.h"

#define CACHE_LINE 64

/* Tries ids in turn until every slot has a name, and lists them. The floor's one slot is easy. */
static void store_fill(struct stand *stand, const struct pattern_data *data, uint8_t *store,
		       uint32_t slots, size_t slot_len)
{
	const struct bench_shape *shape = &data->shapes[0];
	__u64 *list = stand->lanes[0].list;
	struct name_buf name;
	uint32_t filled = 0;

	pattern_name(&stand->pattern, 0, &name);
	for (uint64_t id = 1; filled < slots; id++) {
		uint32_t slot;

		store64(name.data + name.len - BENCH_ID_LEN, swap64(id));
		slot = hash_scale(bench_name_hash(name.data, name.len), slots);
		if (list[slot])
			continue;
		list[slot] = id;
		memcpy(store + slot * slot_len, data->frames, shape->len);
		store64(store + slot * slot_len + shape->id_at, swap64(id));
		filled++;
	}
}

static int reference_load(struct stand *stand, const struct pattern_data *data)
{
	struct reference_bpf *bpf = stand->reference;
	uint32_t slots = stand->lanes[0].list_len;
	size_t slot_len = roundup(data->shapes[0].len, CACHE_LINE);
	uint8_t *store;
	int err;

	bpf->rodata->frame_len = data->shapes[0].len;
	bpf->rodata->name_len = stand->pattern.prefix.len + 2 + BENCH_ID_LEN;
	bpf->rodata->slots = slots;
	err = bpf_map__set_value_size(bpf->maps.store, slot_len) ?:
		bpf_map__set_max_entries(bpf->maps.store, slots) ?: reference_bpf__load(bpf);
	if (err)
		return fail(err, "cannot load the reference program: %s", strerror(-err));
	store = mmap(NULL, slots * slot_len, PROT_READ | PROT_WRITE, MAP_SHARED,
		     bpf_map__fd(bpf->maps.store), 0);
	if (store == MAP_FAILED)
		return fail(-ENOMEM, "cannot map the reference's store: %s", strerror(errno));
	store_fill(stand, data, store, slots, slot_len);
	munmap(store, slots * slot_len);
	return 0;
}

static int reference_start(struct stand *stand)
{
	struct pattern_data data;
	int err;

	stand->reference = reference_bpf__open();
	if (!stand->reference)
		return fail(-ENOMEM, "cannot open the reference program: %s", strerror(errno));
	err = pattern_data(&stand->pattern, 0, 0, &data) ?: reference_load(stand, &data);
	for (unsigned int lane = 0; !err && lane < stand->lane_count; lane++) {
		stand->reference_links[lane] =
			testbed_attach(&stand->bed, TESTBED_DOWN + lane,
				       bpf_program__fd(stand->reference->progs.reference_xdp));
		err = MIN(stand->reference_links[lane], 0);
	}
	return err;
}

void stand_reference_release(struct stand *stand)
{
	for (unsigned int lane = 0; lane < STAND_LANES_MAX; lane++)
		if (stand->reference_links[lane] > 0)
			close(stand->reference_links[lane]);
	reference_bpf__destroy(stand->reference);
}

const struct stand_kind stand_reference = { .start = reference_start, .self_served = true };
