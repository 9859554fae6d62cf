// SPDX-License-Identifier: GPL-2.0-or-later
/* Teaches CENC's bandit. It looks at sets of the store as the data path would, and then waits. */
#include <math.h>
#include <sys/param.h>

#include "bpf/policy/cenc.h"
#include "maps/set.h"
#include "user/coop/controller.h"

#define TRIALS 2048
#define TRIALS_BEFORE_USE 64
#define HORIZON_PER_SLOT 4 /* Requests within which a reward must come. */
#define REQUESTS_PER_LOOK 16
#define LOOKS_PER_POLL 16
#define WEIGHT_ONE 65536

/* What the data path's value of each feature is at its greatest. */
static const double feature_tops[NDN_FEATURE_COUNT] = {
	[NDN_FEATURE_BIAS] = 1,
	[NDN_FEATURE_LOCAL] = NDN_LEVEL_MAX,
	[NDN_FEATURE_COMMUNITY] = NDN_LEVEL_MAX,
	[NDN_FEATURE_AGE] = NDN_SET_WAYS - 1,
	[NDN_FEATURE_RISING] = 1,
};

/* Until the model has learnt something, the weights are those of LRU. */
int training_init(struct coop *coop)
{
	__s32 *weights = coop->config.tables->settings->coop.weights;

	memset(weights, 0, NDN_FEATURE_COUNT * sizeof(*weights));
	weights[NDN_FEATURE_AGE] = -1;
	bandit_init(&coop->training.bandit);
	if (is_nice(coop) || !coop->slots ||
	    coop->policy.flags & (NDN_POLICY_LRU | NDN_POLICY_FIFO))
		return 0;
	return NEW_ARRAY(coop->training.trials, TRIALS) ? 0 : plan_no_memory();
}

static void trial_end(struct coop *coop, const struct trial *trial)
{
	double features[NDN_FEATURE_COUNT] = {
		[NDN_FEATURE_BIAS] = 1,
		[NDN_FEATURE_LOCAL] = trial->traits.local_level,
		[NDN_FEATURE_COMMUNITY] = trial->traits.community_level,
		[NDN_FEATURE_AGE] = trial->age,
		[NDN_FEATURE_RISING] = trial->traits.flags & NDN_TRAIT_RISING,
	};

	for (int i = 0; i < NDN_FEATURE_COUNT; i++)
		features[i] /= feature_tops[i];
	bandit_learn(&coop->training.bandit, features, trial->item->last_use > trial->start);
	known_release(coop, trial->item);
}

void training_settle(struct coop *coop)
{
	struct training *training = &coop->training;
	uint64_t horizon = (uint64_t)HORIZON_PER_SLOT * coop->slots;

	while (training->ended < training->begun &&
	       training->trials[training->ended % TRIALS].start + horizon <= coop->demand.requests)
		trial_end(coop, &training->trials[training->ended++ % TRIALS]);
}

static void set_look(struct coop *coop, uint32_t number)
{
	const struct tables *tables = coop->config.tables;
	uint32_t ways =
		set_ways(&tables->cs_sets[number], number, coop->slots, tables->cs_sets_count);
	struct training *training = &coop->training;

	for (uint32_t age = 0; age < ways && training->begun - training->ended < TRIALS; age++) {
		uint32_t way = set_way_at(&tables->cs_sets[number], age);
		uint32_t slot = way * tables->cs_sets_count + number;
		struct known *item = slot < coop->slots ? coop->stored[slot] : NULL;

		if (!item || item->pinned)
			continue;
		item->references++;
		training->trials[training->begun++ % TRIALS] = (struct trial){
			item, coop->demand.requests, { tables->cs_notes[number].ways[way] }, age
		};
	}
}

static void weights_write(struct coop *coop)
{
	double weights[NDN_FEATURE_COUNT];

	bandit_weights(&coop->training.bandit, weights);
	for (int i = 0; i < NDN_FEATURE_COUNT; i++)
		coop->config.tables->settings->coop.weights[i] = (__s32)lrint(
			fmin(fmax(weights[i], -64), 64) / feature_tops[i] * WEIGHT_ONE);
}

void training_poll(struct coop *coop)
{
	struct training *training = &coop->training;
	uint64_t looks = (coop->demand.requests - training->sampled_at) / REQUESTS_PER_LOOK;

	if (!training->trials || !looks)
		return;
	training->sampled_at += looks * REQUESTS_PER_LOOK;
	for (looks = MIN(looks, LOOKS_PER_POLL); looks; looks--)
		set_look(coop, training->next_set++ % coop->config.tables->cs_sets_count);
	if (training->bandit.trials >= TRIALS_BEFORE_USE)
		weights_write(coop);
}
