// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/bench/generator.h"

#include <bpf/bpf.h>
#include <errno.h>
#include <sys/mman.h>
#include <sys/param.h>
#include <sys/random.h>
#include <unistd.h>

#include "user/bench/generator.skel.h"
#include "user/datapath/kernel.h"
#include "user/util/log.h"

#define VETH_RING 256
#define FRESH_IDS (1ULL << 63) /* Apart from the ids of names that repeat. */

static int templates_make(struct generator *generator, const struct generator_setup *setup,
			  struct pattern_data *data)
{
	struct bench_config *config = &generator->bpf->rodata->config;
	struct pattern answers = *setup->pattern;
	int err;

	if (setup->producer_link)
		answers.link = *setup->producer_link;
	err = pattern_data(&answers, 0, 0, data);
	if (err)
		return err;
	*config = (struct bench_config){
		.fragments = data->count,
		.header_len = pattern_header_len(&answers),
		.name_len = answers.prefix.len + 2 + BENCH_ID_LEN,
		.token_len = answers.token_len,
		.routes = setup->routes,
		.ifindex = setup->ifindex[GENERATOR_CONSUMER],
		.checked = setup->checked,
		.content_at = data->content_at,
		.content_len = answers.content_len,
		.jumbo = answers.link.mtu > ETH_DATA_LEN,
	};
	memcpy(config->data, data->shapes, sizeof(config->data));
	pattern_interest(setup->pattern, 0, 0, config->interest_frame, &config->interest);
	memcpy(generator->bpf->bss->data_frames, data->frames, sizeof(data->frames));
	return 0;
}

static void sizes_note(struct generator *generator, const struct pattern_data *data)
{
	generator->interest_len = generator->bpf->rodata->config.interest.len;
	generator->packet_len = data->packet_len;
	for (uint32_t i = 0; i < data->count; i++)
		generator->wire_len += data->shapes[i].len + GENERATOR_WIRE_OVERHEAD;
	/* A veth drops what its ring cannot hold, and a forwarder may need one fragment more. */
	for (generator->window = BENCH_WINDOW; generator->window * (data->count + 1) > VETH_RING;)
		generator->window /= 2;
}

static int programs_load(struct generator *generator, const struct generator_setup *setup)
{
	struct generator_bpf *bpf = generator->bpf;
	uint32_t list_len = MAX(setup->list_len, 1);
	void *list;
	int err;

	bpf_program__set_autoload(bpf->progs.pktgen_rewrite, setup->ifindex[GENERATOR_PKTGEN]);
	err = bpf_map__set_max_entries(bpf->maps.list, list_len) ?: generator_bpf__load(bpf);
	if (err)
		return fail(err, "cannot load the load generator: %s; NDNXDP_DEBUG=1 shows why",
			    strerror(-err));
	list = mmap(NULL, list_len * sizeof(*generator->list), PROT_READ | PROT_WRITE, MAP_SHARED,
		    bpf_map__fd(bpf->maps.list), 0);
	if (list == MAP_FAILED)
		return fail(-ENOMEM, "cannot map the list of names: %s", strerror(errno));
	generator->list = list;
	generator->list_len = list_len;
	generator->state = &bpf->bss->state;
	return 0;
}

static struct bpf_tc_hook tc_hook(uint32_t ifindex, enum bpf_tc_attach_point point)
{
	struct bpf_tc_hook hook;

	memset(&hook, 0, sizeof(hook)); /* libbpf looks at the padding too. */
	hook.sz = sizeof(hook);
	hook.ifindex = (int)ifindex;
	hook.attach_point = point;
	return hook;
}

static enum bpf_tc_attach_point role_point(enum generator_role role)
{
	return role == GENERATOR_PKTGEN ? BPF_TC_EGRESS : BPF_TC_INGRESS;
}

/* A BPF link never replaces another program, and goes when this process does. */
static int role_attach(struct generator *generator, enum generator_role role, uint32_t ifindex)
{
	const struct generator_bpf *bpf = generator->bpf;
	const struct bpf_program *xdp[] = { bpf->progs.consumer_xdp, bpf->progs.producer_xdp,
					    NULL };
	const struct bpf_program *tc[] = { bpf->progs.consumer_tc, bpf->progs.producer_tc,
					   bpf->progs.pktgen_rewrite };
	struct generator_hook *own = &generator->hooks[role];
	struct bpf_tc_hook hook = tc_hook(ifindex, role_point(role));
	LIBBPF_OPTS(bpf_tc_opts, filter, .prog_fd = bpf_program__fd(tc[role]));
	int link =
		xdp[role] ? bpf_link_create(bpf_program__fd(xdp[role]), (int)ifindex, BPF_XDP, NULL)
			  : 0;
	int err;

	if (link == -EBUSY || link == -EEXIST)
		return fail(link,
			    "the interface already has an XDP program; use one that has none");
	if (link < 0)
		return fail(link, "cannot attach the load generator in XDP: %s", strerror(-link));
	*own = (struct generator_hook){ .ifindex = ifindex, .xdp_link = link };
	own->own_qdisc = !bpf_tc_hook_create(&hook);
	err = bpf_tc_attach(&hook, &filter);
	if (err)
		return fail(err, "cannot attach the load generator in TC: %s", strerror(-err));
	own->handle = filter.handle;
	own->priority = filter.priority;
	return 0;
}

static void role_detach(const struct generator_hook *own, enum generator_role role)
{
	struct bpf_tc_hook hook = tc_hook(own->ifindex, role_point(role));
	LIBBPF_OPTS(bpf_tc_opts, filter, .handle = own->handle, .priority = own->priority);

	if (own->xdp_link)
		close(own->xdp_link);
	if (own->handle)
		bpf_tc_detach(&hook, &filter);
	hook.attach_point = BPF_TC_INGRESS | BPF_TC_EGRESS;
	if (own->own_qdisc)
		bpf_tc_hook_destroy(&hook);
}

int generator_open(struct generator *generator, const struct generator_setup *setup)
{
	struct pattern_data data = { 0 };
	uint64_t random = 0;
	int err;

	kernel_quieten_libbpf();
	*generator = (struct generator){ .bpf = generator_bpf__open() };
	if (!generator->bpf)
		return fail(-ENOMEM, "cannot open the load generator: %s", strerror(errno));
	err = templates_make(generator, setup, &data) ?: programs_load(generator, setup);
	if (err)
		return err;
	sizes_note(generator, &data);
	generator->launch_len = MIN(ETH_HLEN + setup->pattern->link.mtu, ETH_FRAME_LEN);
	/* Fresh names and nonces must not be those of an earlier run against the same forwarder. */
	if (getrandom(&random, sizeof(random), 0) < 0)
		random = monotonic_ns();
	generator->state->first_id = FRESH_IDS | random >> 2;
	generator->state->produce_limit = UINT64_MAX;
	for (unsigned int role = 0; !err && role < GENERATOR_ROLES; role++)
		if (setup->ifindex[role])
			err = role_attach(generator, role, setup->ifindex[role]);
	return err;
}

void generator_close(struct generator *generator)
{
	for (unsigned int role = GENERATOR_ROLES; role--;)
		role_detach(&generator->hooks[role], role);
	if (generator->list)
		munmap(generator->list, generator->list_len * sizeof(*generator->list));
	generator_bpf__destroy(generator->bpf);
	*generator = (struct generator){ 0 };
}

void generator_demand(struct generator *generator, enum bench_order order, uint32_t names)
{
	generator->state->order = order;
	generator->state->names = names;
}

int generator_launch(struct generator *generator, const struct generator_round *round)
{
	volatile struct bench_state *state = generator->state;
	uint8_t frame[ETH_FRAME_LEN] = { 0 };
	LIBBPF_OPTS(bpf_test_run_opts, run, .data_in = frame,
		    .data_size_in = generator->launch_len);
	int err;

	memset(generator->bpf->bss->pending, 0, sizeof(generator->bpf->bss->pending));
	state->window = MIN(MIN(round->window ?: BENCH_WINDOW, generator->window), round->count);
	state->latency = round->latency;
	state->min_samples = round->min_samples;
	state->sample_count = 0;
	state->lap_end = state->counts.answered + BENCH_LAP;
	state->deadline_ns = monotonic_ns() + round->duration_ns;
	state->launch_sequence = state->counts.sent;
	state->counts.sent += state->window;
	state->limit = state->launch_sequence + round->count;
	err = bpf_prog_test_run_opts(bpf_program__fd(generator->bpf->progs.launch), &run);
	return err ? fail(err, "cannot send the first Interests: %s", strerror(-err)) : 0;
}

void generator_halt(struct generator *generator)
{
	generator->state->limit = 0;
}

void generator_count(const struct generator *generator, struct bench_counts *sum)
{
	const volatile struct bench_counts *counts = &generator->state->counts;

	sum->answered += counts->answered;
	sum->nacked += counts->nacked;
	sum->sent += counts->sent;
	sum->bytes += counts->bytes;
	sum->wrong += counts->wrong;
	sum->unasked += counts->unasked;
	sum->produced += counts->produced;
}
