// SPDX-License-Identifier: GPL-2.0-or-later
/* An edge fetches a cache's digests over a mock of the agent's endpoint, which can spoil them. */
#include "selftests/support/testing.h"

#include <string.h>

#include "selftests/support/cooperators.h"
#include "selftests/support/topologies.h"
#include "user/agent/coop_exchange.h"
#include "user/agent/endpoint.h"
#include "user/agent/node_routes.h"
#include "user/util/util.h"

#define NETWORK \
	"[nodes]\ncache: cache=8192\nedge: users=1\no: prefix=/o\n[links]\nedge:cache\ncache:o\n"
#define ITEMS 3000
#define QUEUE_LEN 256

enum {
	CACHE,
	EDGE
};

enum fault {
	NO_FAULT,
	LOSE_EVERY_FIFTH,
	SIGN_WITH_OTHER_KEY,
	SEND_RUBBISH,
	SEND_FIRST_NEWS,
};

static const struct hmac_key other_key = { 16, "another network!" };

static struct {
	struct topology *topology;
	struct atlas atlas;
	struct agent_config configs[2];
	struct agent agents[2];
	struct cooperator nodes[2];
	struct exchange exchanges[2];
	endpoint_handler *handle;
	struct question {
		struct endpoint_request request;
		uint8_t wire[256];
		size_t len;
	} queue[QUEUE_LEN];
	unsigned int asked, answered;
	uint8_t reply[NDN_PACKET_MAX], first_news[256];
	size_t reply_len, first_news_len;
	enum fault fault;
	uint64_t skew_ns;
} net;

void node_prefix(const struct topology *topology, uint32_t node, struct name_buf *prefix)
{
	prefix->len = 0;
	name_append_number(prefix, TLV_GENERIC_COMPONENT, node);
}

int endpoint_serve(struct agent *agent, struct span prefix, endpoint_handler *handle, void *context)
{
	net.handle = handle;
	return 0;
}

void endpoint_unserve(struct agent *agent, struct span prefix)
{
}

int endpoint_express(struct agent *agent, const struct endpoint_request *request)
{
	struct question *question = &net.queue[net.asked++ % QUEUE_LEN];
	struct tlv_writer w = TLV_WRITER(question->wire);

	hmac_interest_encode(&w, &request->interest, request->key);
	question->request = *request;
	question->len = w.len;
	return 0;
}

void endpoint_cancel(struct agent *agent, const void *context)
{
	for (unsigned int i = net.answered; i < net.asked; i++)
		if (net.queue[i % QUEUE_LEN].request.context == context)
			net.queue[i % QUEUE_LEN].request.answer = NULL;
}

int endpoint_reply(struct agent *agent, const struct message *request, const struct data *data,
		   const struct hmac_key *key)
{
	struct tlv_writer w = TLV_WRITER(net.reply);
	struct data sent = *data;

	if (!net.first_news_len)
		memcpy(net.first_news, data->content.data, net.first_news_len = data->content.len);
	if (net.fault == SEND_RUBBISH)
		sent.content = SPAN_LITERAL("rubbish");
	if (net.fault == SEND_FIRST_NEWS)
		sent.content = (struct span){ net.first_news, net.first_news_len };
	hmac_data_encode(&w, &sent, net.fault == SIGN_WITH_OTHER_KEY ? &other_key : key);
	net.reply_len = net.fault == LOSE_EVERY_FIFTH && net.answered % 5 == 0 ? 0 : w.len;
	return 0;
}

static void questions_answer(void)
{
	while (net.answered < net.asked) {
		struct question question = net.queue[net.answered++ % QUEUE_LEN];
		struct message message;

		if (!question.request.answer)
			continue;
		net.reply_len = 0;
		assert_int_equal(
			message_decode((struct span){ question.wire, question.len }, &message), 0);
		net.handle(&net.agents[CACHE], &net.exchanges[CACHE], &message, NULL);
		question.request.answer(
			&net.agents[EDGE], question.request.context,
			message_decode((struct span){ net.reply, net.reply_len }, &message)
				? NULL
				: &message);
	}
}

static void on_fetch(void *exchange, uint32_t node, enum digest_kind kind, uint64_t version)
{
	if (exchange == &net.exchanges[EDGE])
		exchange_fetch(exchange, node, kind, version);
}

static void round_run(enum fault fault)
{
	net.fault = fault;
	for (int v = CACHE; v <= EDGE; v++)
		coop_round(net.nodes[v].coop, monotonic_ns() + net.skew_ns, 0, 0);
	questions_answer();
	coop_poll(net.nodes[EDGE].coop, 1, UINT64_MAX);
}

/* The ring is too short for the changes, so the first round's reading of the store makes up. */
static int net_start(void **state)
{
	memset(&net, 0, sizeof(net));
	net.topology = topology_from_text(NETWORK, NULL);
	assert_int_equal(atlas_init(&net.atlas, net.topology), 0);
	for (int v = CACHE; v <= EDGE; v++) {
		net.configs[v].key = (struct hmac_key){ 16, "sixteen bytes..." };
		net.agents[v].config = &net.configs[v];
		net.agents[v].placement = (struct placement){ .topology = net.topology, .node = v };
		cooperator_start(&net.nodes[v], "nice",
				 (struct coop_config){ .atlas = &net.atlas,
						       .node = v,
						       .context = &net.exchanges[v],
						       .fetch = on_fetch });
		exchange_start(&net.exchanges[v], &net.agents[v], net.nodes[v].coop);
	}
	for (int i = 0; i < ITEMS; i++)
		cooperator_store(&net.nodes[CACHE], i);
	assert_true(net.nodes[CACHE].router.counters.value[NDN_CHANGE_UNREPORTED] > 0);
	return 0;
}

static int net_stop(void **state)
{
	for (int v = CACHE; v <= EDGE; v++) {
		exchange_stop(&net.exchanges[v]);
		cooperator_stop(&net.nodes[v]);
	}
	atlas_release(&net.atlas);
	topology_free(net.topology);
	return 0;
}

static int items_steered(void)
{
	int count = 0;

	for (int i = 0; i < ITEMS; i++)
		count += holders_of(&net.nodes[EDGE], i)->nearest.choices[0] == CACHE + 1;
	return count;
}

#define COUNTS (net.exchanges[EDGE].counts)

static void a_digest_of_many_segments_survives_losses(void **state)
{
	round_run(LOSE_EVERY_FIFTH);
	assert_int_equal(COUNTS.accepted, 2);
	assert_true(COUNTS.bytes_fetched > 10000);
	assert_in_range(items_steered(), ITEMS - 3, ITEMS);
}

static void a_forged_digest_is_refused(void **state)
{
	round_run(SIGN_WITH_OTHER_KEY);
	assert_true(COUNTS.forged == 1 && !COUNTS.accepted && !items_steered());
}

static void a_forged_request_gets_no_answer(void **state)
{
	net.configs[EDGE].key = other_key;
	round_run(NO_FAULT);
	assert_true(net.exchanges[CACHE].counts.requests_forged == 1 && COUNTS.unanswered == 1);
}

static void a_malformed_digest_is_refused(void **state)
{
	round_run(SEND_RUBBISH);
	assert_true(COUNTS.malformed == 1 && !COUNTS.accepted);
}

static void one_of_another_topology_is_refused(void **state)
{
	coop_round(net.nodes[CACHE].coop, 1, 0, 0);
	net.atlas.fingerprint++;
	exchange_fetch(&net.exchanges[EDGE], CACHE, DIGEST_NEWS, 0);
	questions_answer();
	assert_true(COUNTS.foreign == 1 && !COUNTS.accepted);
}

static void replayed_news_keeps_no_holdings_alive(void **state)
{
	round_run(NO_FAULT);
	round_run(NO_FAULT);
	round_run(SEND_FIRST_NEWS);
	assert_true(COUNTS.replayed == 1 && items_steered());
	net.skew_ns = 4 * SECOND_NS;
	round_run(SIGN_WITH_OTHER_KEY);
	assert_int_equal(items_steered(), 0);
}

#define CASE(test) cmocka_unit_test_setup_teardown(test, net_start, net_stop)

int main(void)
{
	const struct CMUnitTest tests[] = {
		CASE(a_digest_of_many_segments_survives_losses),
		CASE(a_forged_digest_is_refused),
		CASE(a_forged_request_gets_no_answer),
		CASE(a_malformed_digest_is_refused),
		CASE(one_of_another_topology_is_refused),
		CASE(replayed_news_keeps_no_holdings_alive),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
