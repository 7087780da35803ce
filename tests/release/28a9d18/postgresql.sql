SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE SCHEMA dbos;
CREATE FUNCTION dbos.enqueue_workflow(workflow_name text, queue_name text, positional_args json[] DEFAULT ARRAY[]::json[], named_args json DEFAULT '{}'::json, class_name text DEFAULT NULL::text, config_name text DEFAULT NULL::text, workflow_id text DEFAULT NULL::text, app_version text DEFAULT NULL::text, timeout_ms bigint DEFAULT NULL::bigint, deadline_epoch_ms bigint DEFAULT NULL::bigint, deduplication_id text DEFAULT NULL::text, priority integer DEFAULT NULL::integer, queue_partition_key text DEFAULT NULL::text, authenticated_user text DEFAULT NULL::text, authenticated_roles text DEFAULT NULL::text, delay_until_epoch_ms bigint DEFAULT NULL::bigint, application_name text DEFAULT NULL::text, object_name text DEFAULT NULL::text, object_id text DEFAULT NULL::text) RETURNS text
    LANGUAGE plpgsql
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
DECLARE
    v_workflow_id TEXT;
    v_serialized_inputs TEXT;
    v_owner_xid TEXT;
    v_recovery_attempts INT4 := 0;
    v_priority INT4;
    v_status TEXT;
BEGIN
    -- Validate required parameters
    IF workflow_name IS NULL OR workflow_name = '' THEN
        RAISE EXCEPTION 'Workflow name cannot be null or empty';
    END IF;
    IF queue_name IS NULL OR queue_name = '' THEN
        RAISE EXCEPTION 'Queue name cannot be null or empty';
    END IF;
    IF named_args IS NOT NULL AND jsonb_typeof(named_args::jsonb) != 'object' THEN
        RAISE EXCEPTION 'Named args must be a JSON object';
    END IF;
    IF workflow_id IS NOT NULL AND workflow_id = '' THEN
        RAISE EXCEPTION 'Workflow ID cannot be an empty string if provided.';
    END IF;
    IF delay_until_epoch_ms IS NOT NULL AND delay_until_epoch_ms < 0 THEN
        RAISE EXCEPTION 'delay_until_epoch_ms must be >= 0';
    END IF;
    IF (object_name IS NULL) != (object_id IS NULL) THEN
        RAISE EXCEPTION 'object_name and object_id must be given together';
    END IF;
    IF object_name = '' OR object_id = '' THEN
        RAISE EXCEPTION 'object_name and object_id cannot be empty strings';
    END IF;
    IF object_name IS NOT NULL AND (class_name IS NOT NULL OR config_name IS NOT NULL) THEN
        RAISE EXCEPTION 'object_name and object_id cannot be combined with class_name or config_name';
    END IF;
    v_workflow_id := COALESCE(workflow_id, gen_random_uuid()::TEXT);
    v_owner_xid := gen_random_uuid()::TEXT;
    v_priority := COALESCE(priority, 0);
    v_serialized_inputs := json_build_object(
        'positionalArgs', positional_args,
        'namedArgs', named_args
    )::TEXT;
    v_status := CASE WHEN delay_until_epoch_ms IS NULL THEN 'ENQUEUED' ELSE 'DELAYED' END;
    INSERT INTO "dbos".workflow_status (
        workflow_uuid, status,
        name, class_name, config_name,
        queue_name, deduplication_id, priority, queue_partition_key,
        application_version,
        recovery_attempts,
        workflow_timeout_ms, workflow_deadline_epoch_ms,
        parent_workflow_id, owner_xid, serialization,
        authenticated_user, authenticated_roles,
        delay_until_epoch_ms, application_name,
        object_name, object_id
    ) VALUES (
        v_workflow_id, v_status,
        workflow_name, class_name, config_name,
        queue_name, deduplication_id, v_priority, queue_partition_key,
        app_version,
        v_recovery_attempts,
        timeout_ms, deadline_epoch_ms,
        NULL, v_owner_xid, 'portable_json',
        authenticated_user, authenticated_roles,
        delay_until_epoch_ms, application_name,
        object_name, object_id
    )
    ON CONFLICT (workflow_uuid)
    DO UPDATE SET
        updated_at = EXCLUDED.updated_at;
    INSERT INTO "dbos".workflow_input (
        workflow_uuid, inputs
    ) VALUES (
        v_workflow_id, v_serialized_inputs
    )
    ON CONFLICT (workflow_uuid) DO NOTHING;
    RETURN v_workflow_id;
EXCEPTION
    WHEN unique_violation THEN
        RAISE EXCEPTION 'DBOS queue duplicated'
            USING DETAIL = format('Workflow %s with queue %s and deduplication ID %s already exists', v_workflow_id, queue_name, deduplication_id),
                ERRCODE = 'unique_violation';
END;
$$;
CREATE FUNCTION dbos.send_message(destination_id text, message json, topic text DEFAULT NULL::text, message_id text DEFAULT NULL::text) RETURNS void
    LANGUAGE plpgsql
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
DECLARE
    v_topic TEXT := COALESCE(topic, '__null__topic__');
    v_message_id TEXT := COALESCE(message_id, gen_random_uuid()::TEXT);
BEGIN
    INSERT INTO "dbos".notifications (
        destination_uuid, topic, message, message_uuid, serialization
    ) VALUES (
        destination_id, v_topic, message, v_message_id, 'portable_json'
    )
    ON CONFLICT (message_uuid) DO NOTHING;
    UPDATE "dbos".workflow_status
    -- Status is tested in SET, not WHERE, so the planner cannot scan idx_workflow_status_suspended.
    SET delay_until_epoch_ms = CASE WHEN status = 'SUSPENDED' THEN 0 ELSE delay_until_epoch_ms END
    WHERE workflow_uuid = destination_id
        AND suspend_key = v_topic;
EXCEPTION
    WHEN foreign_key_violation THEN
        RAISE EXCEPTION 'DBOS non-existent workflow'
            USING DETAIL = format('Destination workflow %s does not exist', destination_id),
                ERRCODE = 'foreign_key_violation';
END;
$$;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE dbos.application_versions (
    version_id text NOT NULL,
    version_name text NOT NULL,
    version_timestamp bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL,
    created_at bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL,
    application_name text
);
CREATE TABLE dbos.dbos_migrations (
    version bigint NOT NULL
);
CREATE TABLE dbos.durable_object_state (
    application_name text NOT NULL,
    object_name text NOT NULL,
    object_id text NOT NULL,
    key text NOT NULL,
    value text NOT NULL,
    serialization text,
    updated_at bigint DEFAULT ((EXTRACT(epoch FROM clock_timestamp()) * 1000.0))::bigint NOT NULL
);
CREATE TABLE dbos.event_dispatch_kv (
    service_name text NOT NULL,
    workflow_fn_name text NOT NULL,
    key text NOT NULL,
    value text,
    update_seq numeric(38,0),
    update_time numeric(38,15)
);
CREATE TABLE dbos.external_objects (
    object_key text NOT NULL,
    store_id text NOT NULL,
    workflow_uuid text NOT NULL,
    created_at bigint NOT NULL
);
CREATE TABLE dbos.notifications (
    message_uuid text DEFAULT gen_random_uuid() NOT NULL,
    destination_uuid text NOT NULL,
    topic text,
    message text NOT NULL,
    created_at_epoch_ms bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL,
    serialization text,
    consumed boolean DEFAULT false NOT NULL,
    consumed_by_function_id integer
);
CREATE TABLE dbos.operation_outputs (
    workflow_uuid text NOT NULL,
    function_id integer NOT NULL,
    function_name text DEFAULT ''::text NOT NULL,
    output text,
    error text,
    child_workflow_id text,
    started_at_epoch_ms bigint,
    completed_at_epoch_ms bigint,
    serialization text,
    application_name text,
    retention_timestamp bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL
);
CREATE TABLE dbos.queues (
    queue_id text DEFAULT (gen_random_uuid())::text NOT NULL,
    name text NOT NULL,
    concurrency integer,
    worker_concurrency integer,
    rate_limit_max integer,
    rate_limit_period_sec double precision,
    priority_enabled boolean DEFAULT false NOT NULL,
    partition_queue boolean DEFAULT false NOT NULL,
    polling_interval_sec double precision DEFAULT 1.0 NOT NULL,
    created_at bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL,
    updated_at bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL,
    application_name text,
    partition_concurrency integer,
    partition_worker_concurrency integer,
    partition_rate_limit_max integer,
    partition_rate_limit_period_sec double precision
);
CREATE TABLE dbos.streams (
    workflow_uuid text NOT NULL,
    key text NOT NULL,
    value text NOT NULL,
    "offset" integer NOT NULL,
    function_id integer DEFAULT 0 NOT NULL,
    serialization text
);
CREATE TABLE dbos.workflow_events (
    workflow_uuid text NOT NULL,
    key text NOT NULL,
    value text NOT NULL,
    serialization text
);
CREATE TABLE dbos.workflow_events_history (
    workflow_uuid text NOT NULL,
    function_id integer NOT NULL,
    key text NOT NULL,
    value text NOT NULL,
    serialization text
);
CREATE TABLE dbos.workflow_input (
    workflow_uuid text NOT NULL,
    inputs text,
    retention_timestamp bigint DEFAULT ((EXTRACT(epoch FROM clock_timestamp()) * 1000.0))::bigint NOT NULL
);
CREATE TABLE dbos.workflow_output (
    workflow_uuid text NOT NULL,
    output text,
    error text,
    retention_timestamp bigint DEFAULT ((EXTRACT(epoch FROM now()) * 1000.0))::bigint NOT NULL
);
CREATE TABLE dbos.workflow_schedules (
    schedule_id text NOT NULL,
    schedule_name text NOT NULL,
    workflow_name text NOT NULL,
    workflow_class_name text,
    schedule text NOT NULL,
    status text DEFAULT 'ACTIVE'::text NOT NULL,
    context text NOT NULL,
    last_fired_at text,
    automatic_backfill boolean DEFAULT false NOT NULL,
    cron_timezone text,
    queue_name text,
    application_name text,
    object_name text,
    object_id text,
    queue_partition_key text
);
CREATE TABLE dbos.workflow_status (
    workflow_uuid text NOT NULL,
    status text,
    name text,
    authenticated_user text,
    assumed_role text,
    authenticated_roles text,
    request text,
    output text,
    error text,
    executor_id text,
    created_at bigint DEFAULT ((EXTRACT(epoch FROM clock_timestamp()) * 1000.0))::bigint NOT NULL,
    updated_at bigint DEFAULT ((EXTRACT(epoch FROM clock_timestamp()) * 1000.0))::bigint NOT NULL,
    application_version text,
    application_id text,
    class_name character varying(255) DEFAULT NULL::character varying,
    config_name character varying(255) DEFAULT NULL::character varying,
    recovery_attempts bigint DEFAULT 0,
    queue_name text,
    workflow_timeout_ms bigint,
    workflow_deadline_epoch_ms bigint,
    inputs text,
    started_at_epoch_ms bigint,
    deduplication_id text,
    priority integer DEFAULT 0 NOT NULL,
    queue_partition_key text,
    forked_from text,
    owner_xid text,
    parent_workflow_id text,
    serialization text,
    delay_until_epoch_ms bigint,
    was_forked_from boolean DEFAULT false NOT NULL,
    rate_limited boolean DEFAULT false NOT NULL,
    completed_at bigint,
    attributes jsonb,
    schedule_name text,
    debounce_deadline_epoch_ms bigint,
    is_debounced boolean DEFAULT false NOT NULL,
    application_name text,
    creator_xid text,
    suspend_key text,
    archive_pending boolean,
    result_waiter_ids text[],
    object_name text,
    object_id text
);
CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);
CREATE TABLE public.alerts (
    station_id text NOT NULL,
    type text NOT NULL,
    subject text NOT NULL,
    alert text NOT NULL
);
CREATE TABLE public.arrivals (
    serial bigint NOT NULL,
    station_id text NOT NULL,
    deviation_minutes double precision NOT NULL,
    upload text,
    wait_risk double precision,
    late_risk double precision,
    waited_too_long boolean,
    came_too_late boolean,
    no_show boolean DEFAULT false NOT NULL,
    booking_id text
);
CREATE SEQUENCE public.arrivals_serial_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.arrivals_serial_seq OWNED BY public.arrivals.serial;
CREATE TABLE public.bookings (
    serial bigint NOT NULL,
    id text NOT NULL,
    station_id text NOT NULL,
    client text NOT NULL,
    reference text,
    sent text NOT NULL,
    terms text NOT NULL,
    method text NOT NULL,
    status text NOT NULL,
    session text,
    rejection text,
    alert text,
    job_id text,
    arrived_at timestamp without time zone,
    started_at timestamp without time zone,
    finished_at timestamp without time zone,
    promised_until timestamp without time zone,
    day date NOT NULL,
    charger_id text,
    busy_from timestamp without time zone,
    busy_until timestamp without time zone,
    peak_kw double precision,
    provisional boolean NOT NULL,
    due_at timestamp without time zone,
    simulated text,
    sequence integer DEFAULT 0 NOT NULL,
    last_session text,
    learns boolean DEFAULT false NOT NULL,
    erased boolean DEFAULT false NOT NULL,
    search text DEFAULT ''::text NOT NULL,
    unreported text,
    rate text,
    driver_url text,
    visitor text
);
CREATE SEQUENCE public.bookings_serial_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.bookings_serial_seq OWNED BY public.bookings.serial;
CREATE TABLE public.calendars (
    station_id text NOT NULL,
    charger_id text NOT NULL,
    calendar text NOT NULL
);
CREATE TABLE public.chargers (
    station_id text NOT NULL,
    charger_id text NOT NULL,
    judged_at timestamp without time zone,
    outage_id text,
    link text,
    alive_until timestamp without time zone
);
CREATE TABLE public.closed_days (
    station_id text NOT NULL,
    day date NOT NULL,
    room text NOT NULL,
    version integer NOT NULL,
    sums text NOT NULL
);
CREATE TABLE public.events (
    id bigint NOT NULL,
    station_id text NOT NULL,
    booking_id text NOT NULL,
    client text NOT NULL,
    created_at timestamp without time zone NOT NULL,
    change text NOT NULL
);
CREATE TABLE public.feed (
    id integer NOT NULL,
    last_event bigint NOT NULL
);
CREATE TABLE public.jobs (
    serial bigint NOT NULL,
    id text NOT NULL,
    kind text NOT NULL,
    station_id text,
    client text NOT NULL,
    request text NOT NULL,
    status text NOT NULL,
    attempts integer NOT NULL,
    created_at timestamp without time zone NOT NULL,
    started_at timestamp without time zone,
    finished_at timestamp without time zone,
    progress text,
    result text,
    error text
);
CREATE SEQUENCE public.jobs_serial_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.jobs_serial_seq OWNED BY public.jobs.serial;
CREATE TABLE public.keys (
    id text NOT NULL,
    digest text NOT NULL,
    "grant" text NOT NULL,
    created_at timestamp without time zone NOT NULL,
    revoked_at timestamp without time zone
);
CREATE TABLE public.outages (
    serial bigint NOT NULL,
    id text NOT NULL,
    station_id text NOT NULL,
    outage text NOT NULL,
    ends_at timestamp without time zone
);
CREATE SEQUENCE public.outages_serial_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.outages_serial_seq OWNED BY public.outages.serial;
CREATE TABLE public.past_tariffs (
    station_id text NOT NULL,
    ends_at timestamp without time zone NOT NULL,
    tariff text NOT NULL,
    base_load_kw double precision NOT NULL
);
CREATE TABLE public.price_feeds (
    station_id text NOT NULL,
    token text NOT NULL,
    warnings json NOT NULL,
    due_at timestamp without time zone,
    lease text,
    failures integer NOT NULL,
    error text,
    last_attempt_at timestamp without time zone,
    last_success_at timestamp without time zone
);
CREATE TABLE public.prices (
    station_id text NOT NULL,
    ends_at timestamp without time zone NOT NULL,
    starts_at timestamp without time zone NOT NULL,
    price double precision NOT NULL
);
CREATE TABLE public.pruned (
    station_id text NOT NULL,
    client text NOT NULL,
    last_event bigint NOT NULL
);
CREATE TABLE public.replies (
    id text NOT NULL,
    fingerprint text NOT NULL,
    expires_at timestamp without time zone NOT NULL,
    attempt text NOT NULL,
    busy_until double precision NOT NULL,
    made text NOT NULL,
    status integer,
    headers text,
    body bytea
);
CREATE TABLE public.reply_mentions (
    booking_id text NOT NULL,
    reply_id text NOT NULL
);
CREATE TABLE public.schedules (
    id text NOT NULL,
    station_id text NOT NULL,
    day date NOT NULL,
    version integer NOT NULL,
    currency text NOT NULL
);
CREATE TABLE public.station_events (
    id bigint NOT NULL,
    station_id text NOT NULL,
    created_at timestamp without time zone NOT NULL,
    event text NOT NULL
);
CREATE TABLE public.stations (
    id text NOT NULL,
    station text NOT NULL,
    revision bigint NOT NULL,
    improve_at timestamp without time zone,
    proof text,
    depot_stamp text DEFAULT ''::text NOT NULL,
    history_stamp text DEFAULT ''::text NOT NULL,
    forecast_until timestamp without time zone,
    tally text DEFAULT '{}'::text NOT NULL
);
CREATE TABLE public.transactions (
    serial bigint NOT NULL,
    station_id text NOT NULL,
    charger_id text NOT NULL,
    name text NOT NULL,
    booking_id text,
    started_at timestamp without time zone NOT NULL,
    heard_at timestamp without time zone NOT NULL,
    ended_at timestamp without time zone,
    busy_from timestamp without time zone,
    busy_until timestamp without time zone,
    held_until timestamp without time zone,
    limit_expires timestamp without time zone,
    stop_expires timestamp without time zone,
    has_start boolean NOT NULL,
    has_end boolean NOT NULL,
    steered boolean NOT NULL,
    may_wait boolean NOT NULL,
    stop_due boolean NOT NULL,
    first_kwh double precision,
    last_kwh double precision,
    stated_kwh double precision,
    due_at timestamp without time zone,
    depot_stamp text,
    booking_sequence integer
);
CREATE SEQUENCE public.transactions_serial_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.transactions_serial_seq OWNED BY public.transactions.serial;
CREATE TABLE public.webhooks (
    serial bigint NOT NULL,
    id text NOT NULL,
    client text NOT NULL,
    "grant" text,
    own_only boolean NOT NULL,
    station_id text,
    url text NOT NULL,
    secret text NOT NULL,
    created_at timestamp without time zone NOT NULL,
    after bigint NOT NULL,
    missed_until bigint,
    due_at timestamp without time zone,
    lease text,
    failures integer NOT NULL,
    error text,
    last_attempt_at timestamp without time zone,
    last_success_at timestamp without time zone
);
CREATE SEQUENCE public.webhooks_serial_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.webhooks_serial_seq OWNED BY public.webhooks.serial;
CREATE TABLE public.workers (
    id text NOT NULL,
    alive_until double precision NOT NULL
);
ALTER TABLE ONLY public.arrivals ALTER COLUMN serial SET DEFAULT nextval('public.arrivals_serial_seq'::regclass);
ALTER TABLE ONLY public.bookings ALTER COLUMN serial SET DEFAULT nextval('public.bookings_serial_seq'::regclass);
ALTER TABLE ONLY public.jobs ALTER COLUMN serial SET DEFAULT nextval('public.jobs_serial_seq'::regclass);
ALTER TABLE ONLY public.outages ALTER COLUMN serial SET DEFAULT nextval('public.outages_serial_seq'::regclass);
ALTER TABLE ONLY public.transactions ALTER COLUMN serial SET DEFAULT nextval('public.transactions_serial_seq'::regclass);
ALTER TABLE ONLY public.webhooks ALTER COLUMN serial SET DEFAULT nextval('public.webhooks_serial_seq'::regclass);
INSERT INTO dbos.application_versions VALUES ('9c639882-c1c9-441a-a1ef-c525208711b5', '1', 1798133834770, 1798133834770, 'chargeslot');
INSERT INTO dbos.dbos_migrations VALUES (142);
INSERT INTO dbos.queues VALUES ('87f44283-e0c9-44f3-b816-9f416264cbab', 'stations', NULL, 24, NULL, NULL, true, true, 30, 1798133834802, 1798133839935, 'chargeslot', 1, NULL, NULL, NULL);
INSERT INTO dbos.queues VALUES ('594ee53c-3715-49cf-bd17-2ca5bb51b999', 'problems', NULL, 4, NULL, NULL, true, false, 30, 1798133835247, 1798133839949, 'chargeslot', NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_input VALUES ('1798133835451650738-job_0c265d7dd7af49318c009e54a356288b', '{"namedArgs":{},"positionalArgs":["job_0c265d7dd7af49318c009e54a356288b"]}', 1798133835460);
INSERT INTO dbos.workflow_input VALUES ('1798133835990425689-job_b0a0042d0f514a50a607d0ce575321a8', '{"namedArgs":{},"positionalArgs":["job_b0a0042d0f514a50a607d0ce575321a8"]}', 1798133835994);
INSERT INTO dbos.workflow_input VALUES ('1798133836106711462-job_5692f4fabd284f72990f2d856f36115c', '{"namedArgs":{},"positionalArgs":["job_5692f4fabd284f72990f2d856f36115c"]}', 1798133836110);
INSERT INTO dbos.workflow_input VALUES ('1798133836208138966-job_ae69588cfd6b439db35deba404d5e29d', '{"namedArgs":{},"positionalArgs":["job_ae69588cfd6b439db35deba404d5e29d"]}', 1798133836210);
INSERT INTO dbos.workflow_input VALUES ('1798133836345737282-job_3b84e538061f463694a9bd7153078429', '{"namedArgs":{},"positionalArgs":["job_3b84e538061f463694a9bd7153078429"]}', 1798133836349);
INSERT INTO dbos.workflow_input VALUES ('1798133836822381101-job_4e4975a37be540769ab22fdfd75bf662', '{"namedArgs":{},"positionalArgs":["job_4e4975a37be540769ab22fdfd75bf662"]}', 1798133836826);
INSERT INTO dbos.workflow_input VALUES ('1798133837002315151-job_cc2abdbd4e1f414889d384f65b601bec', '{"namedArgs":{},"positionalArgs":["job_cc2abdbd4e1f414889d384f65b601bec"]}', 1798133837004);
INSERT INTO dbos.workflow_input VALUES ('1798133837190402091-job_cd9ce8ff185d420e8b43b2a2cbf36bd3', '{"namedArgs":{},"positionalArgs":["job_cd9ce8ff185d420e8b43b2a2cbf36bd3"]}', 1798133837192);
INSERT INTO dbos.workflow_input VALUES ('1798133837325059330-job_61a7c87ed5694954a985a754d9f58b97', '{"namedArgs":{},"positionalArgs":["job_61a7c87ed5694954a985a754d9f58b97"]}', 1798133837328);
INSERT INTO dbos.workflow_input VALUES ('1798133837458591179-job_ac82bc898b304e85b0d69035305cfc0d', '{"namedArgs":{},"positionalArgs":["job_ac82bc898b304e85b0d69035305cfc0d"]}', 1798133837460);
INSERT INTO dbos.workflow_input VALUES ('1798133837579977648-job_70d657e4aa71428c8929988b1327f8e7', '{"namedArgs":{},"positionalArgs":["job_70d657e4aa71428c8929988b1327f8e7"]}', 1798133837584);
INSERT INTO dbos.workflow_input VALUES ('1798133837649423438-job_2de8cc836ac24671966eb5d3317a69aa', '{"namedArgs":{},"positionalArgs":["job_2de8cc836ac24671966eb5d3317a69aa"]}', 1798133837652);
INSERT INTO dbos.workflow_input VALUES ('1798133837739807210-job_c218918fe496485abb5289877c34d44b', '{"namedArgs":{},"positionalArgs":["job_c218918fe496485abb5289877c34d44b"]}', 1798133837741);
INSERT INTO dbos.workflow_input VALUES ('1798133837776051799-job_c8027319c9984b5d8bd47eedd085b33a', '{"namedArgs":{},"positionalArgs":["job_c8027319c9984b5d8bd47eedd085b33a"]}', 1798133837778);
INSERT INTO dbos.workflow_input VALUES ('1798133837845641620-job_accf77348db042948ee22d01aae510fa', '{"namedArgs":{},"positionalArgs":["job_accf77348db042948ee22d01aae510fa"]}', 1798133837856);
INSERT INTO dbos.workflow_input VALUES ('1798133837924519060-job_e97765bd634c4eac86a1e8363fedf7d6', '{"namedArgs":{},"positionalArgs":["job_e97765bd634c4eac86a1e8363fedf7d6"]}', 1798133837927);
INSERT INTO dbos.workflow_input VALUES ('1798133838002580630-job_8a12571e7b3146e38401f50d818d6476', '{"namedArgs":{},"positionalArgs":["job_8a12571e7b3146e38401f50d818d6476"]}', 1798133838007);
INSERT INTO dbos.workflow_input VALUES ('1798133838077094787-job_f8d7d2c7c5454bfd91bbe1914ed8d30b', '{"namedArgs":{},"positionalArgs":["job_f8d7d2c7c5454bfd91bbe1914ed8d30b"]}', 1798133838079);
INSERT INTO dbos.workflow_input VALUES ('1798133838137981314-job_1a339eee1e004ddd96456fbac1e36b01', '{"namedArgs":{},"positionalArgs":["job_1a339eee1e004ddd96456fbac1e36b01"]}', 1798133838140);
INSERT INTO dbos.workflow_input VALUES ('1798133838812394424-job_ef70de6cf019461f83470c675584a513', '{"namedArgs":{},"positionalArgs":["job_ef70de6cf019461f83470c675584a513"]}', 1798133838814);
INSERT INTO dbos.workflow_input VALUES ('1798133839560436571-job_ecfbb61f401e42d48ed63f3174949370', '{"namedArgs":{},"positionalArgs":["job_ecfbb61f401e42d48ed63f3174949370"]}', 1798133839562);
INSERT INTO dbos.workflow_input VALUES ('1798133840124500653-job_3bbbf132c1104bed87ea8ee844d3e98f', '{"namedArgs":{},"positionalArgs":["job_3bbbf132c1104bed87ea8ee844d3e98f"]}', 1798133840133);
INSERT INTO dbos.workflow_output VALUES ('1798133835451650738-job_0c265d7dd7af49318c009e54a356288b', 'null', NULL, 1798133835938);
INSERT INTO dbos.workflow_output VALUES ('1798133835990425689-job_b0a0042d0f514a50a607d0ce575321a8', 'null', NULL, 1798133836071);
INSERT INTO dbos.workflow_output VALUES ('1798133836106711462-job_5692f4fabd284f72990f2d856f36115c', 'null', NULL, 1798133836174);
INSERT INTO dbos.workflow_output VALUES ('1798133836208138966-job_ae69588cfd6b439db35deba404d5e29d', 'null', NULL, 1798133836277);
INSERT INTO dbos.workflow_output VALUES ('1798133836345737282-job_3b84e538061f463694a9bd7153078429', 'null', NULL, 1798133836422);
INSERT INTO dbos.workflow_output VALUES ('1798133836822381101-job_4e4975a37be540769ab22fdfd75bf662', 'null', NULL, 1798133836937);
INSERT INTO dbos.workflow_output VALUES ('1798133837002315151-job_cc2abdbd4e1f414889d384f65b601bec', 'null', NULL, 1798133837128);
INSERT INTO dbos.workflow_output VALUES ('1798133837190402091-job_cd9ce8ff185d420e8b43b2a2cbf36bd3', 'null', NULL, 1798133837295);
INSERT INTO dbos.workflow_output VALUES ('1798133837325059330-job_61a7c87ed5694954a985a754d9f58b97', 'null', NULL, 1798133837432);
INSERT INTO dbos.workflow_output VALUES ('1798133837458591179-job_ac82bc898b304e85b0d69035305cfc0d', 'null', NULL, 1798133837562);
INSERT INTO dbos.workflow_output VALUES ('1798133837579977648-job_70d657e4aa71428c8929988b1327f8e7', 'null', NULL, 1798133837632);
INSERT INTO dbos.workflow_output VALUES ('1798133837649423438-job_2de8cc836ac24671966eb5d3317a69aa', 'null', NULL, 1798133837715);
INSERT INTO dbos.workflow_output VALUES ('1798133837739807210-job_c218918fe496485abb5289877c34d44b', 'null', NULL, 1798133838137);
INSERT INTO dbos.workflow_output VALUES ('1798133837776051799-job_c8027319c9984b5d8bd47eedd085b33a', 'null', NULL, 1798133838255);
INSERT INTO dbos.workflow_output VALUES ('1798133837845641620-job_accf77348db042948ee22d01aae510fa', 'null', NULL, 1798133838394);
INSERT INTO dbos.workflow_output VALUES ('1798133837924519060-job_e97765bd634c4eac86a1e8363fedf7d6', 'null', NULL, 1798133838489);
INSERT INTO dbos.workflow_output VALUES ('1798133838002580630-job_8a12571e7b3146e38401f50d818d6476', 'null', NULL, 1798133838593);
INSERT INTO dbos.workflow_output VALUES ('1798133838077094787-job_f8d7d2c7c5454bfd91bbe1914ed8d30b', 'null', NULL, 1798133838699);
INSERT INTO dbos.workflow_output VALUES ('1798133838137981314-job_1a339eee1e004ddd96456fbac1e36b01', 'null', NULL, 1798133838790);
INSERT INTO dbos.workflow_output VALUES ('1798133838812394424-job_ef70de6cf019461f83470c675584a513', 'null', NULL, 1798133838880);
INSERT INTO dbos.workflow_output VALUES ('1798133839560436571-job_ecfbb61f401e42d48ed63f3174949370', 'null', NULL, 1798133839648);
INSERT INTO dbos.workflow_status VALUES ('1798133835451650738-job_0c265d7dd7af49318c009e54a356288b', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '67fbfdee581e4363bd2c6213f2117fd7', 1798133835457, 1798133835938, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798133835835, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798133835938, 'null', NULL, NULL, false, 'chargeslot', '732a51e3-1f7d-4928-8ec4-20537847ec9b', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798133835990425689-job_b0a0042d0f514a50a607d0ce575321a8', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '67fbfdee581e4363bd2c6213f2117fd7', 1798133835993, 1798133836071, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798133836021, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798133836071, 'null', NULL, NULL, false, 'chargeslot', 'aaac18e1-1391-4e8b-8a52-b1e06d04d528', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798133836106711462-job_5692f4fabd284f72990f2d856f36115c', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '67fbfdee581e4363bd2c6213f2117fd7', 1798133836109, 1798133836174, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798133836131, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798133836174, 'null', NULL, NULL, false, 'chargeslot', '9fa4806c-5ba1-4ce8-ae6d-001345e61e9f', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798133836208138966-job_ae69588cfd6b439db35deba404d5e29d', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '67fbfdee581e4363bd2c6213f2117fd7', 1798133836209, 1798133836277, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798133836231, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798133836277, 'null', NULL, NULL, false, 'chargeslot', 'c972a5c4-aaa9-4b42-8b0b-c114d6d848c6', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798133836345737282-job_3b84e538061f463694a9bd7153078429', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '67fbfdee581e4363bd2c6213f2117fd7', 1798133836348, 1798133836422, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798133836369, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798133836422, 'null', NULL, NULL, false, 'chargeslot', '0cb59613-b160-4766-97dd-a849ea082da4', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798133836822381101-job_4e4975a37be540769ab22fdfd75bf662', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '67fbfdee581e4363bd2c6213f2117fd7', 1798133836825, 1798133836937, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798133836857, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798133836937, 'null', NULL, NULL, false, 'chargeslot', 'dd12841e-0495-4385-a8c5-bc28697d3282', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798133837002315151-job_cc2abdbd4e1f414889d384f65b601bec', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '67fbfdee581e4363bd2c6213f2117fd7', 1798133837003, 1798133837128, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798133837032, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798133837128, 'null', NULL, NULL, false, 'chargeslot', 'ad9efe2d-6e20-4d43-b922-a204ce3fc261', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798133837190402091-job_cd9ce8ff185d420e8b43b2a2cbf36bd3', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '67fbfdee581e4363bd2c6213f2117fd7', 1798133837191, 1798133837295, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798133837216, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798133837295, 'null', NULL, NULL, false, 'chargeslot', '79cb17aa-33ce-4fde-ae7f-9010664d0d76', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798133837325059330-job_61a7c87ed5694954a985a754d9f58b97', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '67fbfdee581e4363bd2c6213f2117fd7', 1798133837327, 1798133837432, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798133837350, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798133837432, 'null', NULL, NULL, false, 'chargeslot', '223d8ea6-7379-40dd-a02f-c9bdd715f763', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798133837458591179-job_ac82bc898b304e85b0d69035305cfc0d', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '67fbfdee581e4363bd2c6213f2117fd7', 1798133837459, 1798133837562, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798133837481, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798133837562, 'null', NULL, NULL, false, 'chargeslot', 'b4e517a4-17c4-448b-8c59-692d9c240892', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798133837579977648-job_70d657e4aa71428c8929988b1327f8e7', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '67fbfdee581e4363bd2c6213f2117fd7', 1798133837583, 1798133837632, '1', NULL, NULL, NULL, 1, 'problems', NULL, NULL, NULL, 1798133837597, NULL, 0, NULL, NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798133837632, 'null', NULL, NULL, false, 'chargeslot', 'c2f271c4-19e8-466f-9b66-7951e9ce5333', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798133837649423438-job_2de8cc836ac24671966eb5d3317a69aa', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '67fbfdee581e4363bd2c6213f2117fd7', 1798133837651, 1798133837715, '1', NULL, NULL, NULL, 1, 'problems', NULL, NULL, NULL, 1798133837665, NULL, 0, NULL, NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798133837715, 'null', NULL, NULL, false, 'chargeslot', 'ac557e30-94b7-46b3-956e-5bf8830a6c76', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798133837739807210-job_c218918fe496485abb5289877c34d44b', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '67fbfdee581e4363bd2c6213f2117fd7', 1798133837741, 1798133838137, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798133837820, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798133838137, 'null', NULL, NULL, false, 'chargeslot', 'e8e2e5e5-a538-43b8-9970-0fec96534d86', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798133837776051799-job_c8027319c9984b5d8bd47eedd085b33a', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '67fbfdee581e4363bd2c6213f2117fd7', 1798133837777, 1798133838255, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798133838167, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798133838255, 'null', NULL, NULL, false, 'chargeslot', '8791890d-e859-49fa-8d95-20b37845b3f2', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798133837845641620-job_accf77348db042948ee22d01aae510fa', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '67fbfdee581e4363bd2c6213f2117fd7', 1798133837847, 1798133838394, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798133838277, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798133838394, 'null', NULL, NULL, false, 'chargeslot', '6f6e79d5-ed9d-479d-a055-5fc373ae71ad', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798133837924519060-job_e97765bd634c4eac86a1e8363fedf7d6', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '67fbfdee581e4363bd2c6213f2117fd7', 1798133837926, 1798133838489, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798133838414, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798133838489, 'null', NULL, NULL, false, 'chargeslot', '47d1bfcc-9570-42bd-b5d9-9bb0492f36de', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798133838002580630-job_8a12571e7b3146e38401f50d818d6476', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '67fbfdee581e4363bd2c6213f2117fd7', 1798133838005, 1798133838593, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798133838511, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798133838593, 'null', NULL, NULL, false, 'chargeslot', 'fad967a9-0c86-4e71-ae2a-4f02ae433bba', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798133838077094787-job_f8d7d2c7c5454bfd91bbe1914ed8d30b', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '67fbfdee581e4363bd2c6213f2117fd7', 1798133838078, 1798133838699, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798133838613, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798133838699, 'null', NULL, NULL, false, 'chargeslot', '1ceeb52d-75ae-4b47-b699-05e9b948b7a0', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798133838137981314-job_1a339eee1e004ddd96456fbac1e36b01', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '67fbfdee581e4363bd2c6213f2117fd7', 1798133838139, 1798133838790, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798133838721, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798133838790, 'null', NULL, NULL, false, 'chargeslot', '0edb5e3a-0693-45eb-b089-b5a0cc40fdaf', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798133838812394424-job_ef70de6cf019461f83470c675584a513', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '67fbfdee581e4363bd2c6213f2117fd7', 1798133838813, 1798133838880, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798133838837, NULL, 0, 'yard', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798133838880, 'null', NULL, NULL, false, 'chargeslot', '2f16cb56-de3c-414c-91db-fd7034a414d3', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798133839560436571-job_ecfbb61f401e42d48ed63f3174949370', 'SUCCESS', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, '67fbfdee581e4363bd2c6213f2117fd7', 1798133839562, 1798133839648, '1', NULL, NULL, NULL, 1, 'stations', NULL, NULL, NULL, 1798133839586, NULL, 0, 'yard', NULL, NULL, NULL, 'portable_json', NULL, false, false, 1798133839648, 'null', NULL, NULL, false, 'chargeslot', '67a0e881-46c2-41fd-8236-5721d7196bc9', NULL, NULL, NULL, NULL, NULL);
INSERT INTO dbos.workflow_status VALUES ('1798133840124500653-job_3bbbf132c1104bed87ea8ee844d3e98f', 'ENQUEUED', 'run_job', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 1798133840131, 1798133840131, '1', NULL, NULL, NULL, 0, 'stations', NULL, NULL, NULL, NULL, NULL, 0, 's', NULL, NULL, NULL, 'portable_json', NULL, false, false, NULL, 'null', NULL, NULL, false, 'chargeslot', 'e354bb82-ee89-4afe-bab1-eddd7a16dc1f', NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.alembic_version VALUES ('0008');
INSERT INTO public.arrivals VALUES (1, 's', 4, 'e675456cb0a11fbc29116009c3ca8b7e3b5f890e18149fb640c08cf3b934bab2', NULL, NULL, NULL, NULL, false, NULL);
INSERT INTO public.arrivals VALUES (2, 's', -3, 'e675456cb0a11fbc29116009c3ca8b7e3b5f890e18149fb640c08cf3b934bab2', NULL, NULL, NULL, NULL, false, NULL);
INSERT INTO public.arrivals VALUES (3, 's', 13, 'e675456cb0a11fbc29116009c3ca8b7e3b5f890e18149fb640c08cf3b934bab2', NULL, NULL, NULL, NULL, false, NULL);
INSERT INTO public.arrivals VALUES (4, 's', 0, NULL, NULL, NULL, NULL, NULL, true, 'bkg_2bf71c95b85943bc99e0c463acab6ad2');
INSERT INTO public.arrivals VALUES (5, 's', 0, NULL, 0.1, 0.05, false, false, false, 'bkg_d178dd00091f4ec78633e4bd2857ff90');
INSERT INTO public.arrivals VALUES (6, 's', 0, NULL, 0.1, 0.05, false, false, false, 'bkg_fd078de17fb44f48a3143302ae38a7aa');
INSERT INTO public.arrivals VALUES (7, 'yard', 0, NULL, 0.1, 0.05, false, false, false, 'bkg_c0aa4bb4aea8425fa672aa984d9538a2');
INSERT INTO public.arrivals VALUES (8, 'yard', 0, NULL, 0.1, 0.05, false, false, false, 'bkg_284814c7cf42451ab204f29dae08d7c8');
INSERT INTO public.arrivals VALUES (9, 'yard', 0, NULL, 0.1, 0.05, false, false, false, 'bkg_0c3c03bd5bef4e26a956b8030d62433f');
INSERT INTO public.arrivals VALUES (10, 'yard', 0, NULL, 0.1, 0.05, false, false, false, 'bkg_b465e40b978e40fe80f0c250376b2da9');
INSERT INTO public.arrivals VALUES (11, 'yard', 0, NULL, 0.1, 0.05, false, false, false, 'bkg_c1093955651f4e07aeb75bafc470c709');
INSERT INTO public.bookings VALUES (3, 'bkg_b103de9417374d0987ce3bd1d201fbd4', 's', 'desk', 'charging', '{"reference":"charging","vehicle":null,"id_tag":null,"expected_arrival":"2027-01-12T09:50:00+01:00","arrival_std_minutes":0.0,"distribution":null,"earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":60.0,"max_wait_minutes":0.0,"wait_risk":null,"late_risk":null,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', '{"reference":"charging","vehicle":null,"id_tag":null,"expected_arrival":"2027-01-12T09:50:00+01:00","arrival_std_minutes":0.0,"distribution":"normal","earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":60.0,"max_wait_minutes":0.0,"wait_risk":0.1,"late_risk":0.05,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', 'adaptive', 'charging', '{"reference":"charging","booking_id":"bkg_b103de9417374d0987ce3bd1d201fbd4","charger_id":"A","hold_from":"2027-01-12T09:50:00+01:00","hold_until":"2027-01-12T10:50:00+01:00","last_start":"2027-01-12T09:50:00+01:00","start":"2027-01-12T09:50:00+01:00","end":"2027-01-12T10:50:00+01:00","energy_kwh":60.0,"peak_kw":60.0,"cost":30.0,"expected_cost":30.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true}', NULL, NULL, NULL, NULL, '2027-01-12 08:50:00', NULL, '2027-01-12 08:50:00', '2027-01-12', 'A', '2027-01-12 08:50:00', '2027-01-12 09:50:00', 60, false, '2027-01-12 09:50:00', NULL, 2, NULL, false, false, 'charging', '{"status":"confirmed","answer":{"reference":null,"booking_id":"bkg_b103de9417374d0987ce3bd1d201fbd4","charger_id":"A","hold_from":"2027-01-12T09:50:00+01:00","hold_until":"2027-01-12T10:50:00+01:00","last_start":"2027-01-12T09:50:00+01:00","start":"2027-01-12T09:50:00+01:00","end":"2027-01-12T10:50:00+01:00","energy_kwh":60.0,"peak_kw":60.0,"cost":30.0,"expected_cost":30.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},"simulated":null}', NULL, '/my/drv_931def4f9969b95d6baafef797599d30', NULL);
INSERT INTO public.bookings VALUES (13, 'bkg_0c3c03bd5bef4e26a956b8030d62433f', 'yard', 'desk', 'yard-charging', '{"reference":"yard-charging","vehicle":null,"id_tag":null,"expected_arrival":"2027-01-12T10:00:00+01:00","arrival_std_minutes":0.0,"distribution":null,"earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":40.0,"max_wait_minutes":30.0,"wait_risk":null,"late_risk":null,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', '{"reference":"yard-charging","vehicle":null,"id_tag":null,"expected_arrival":"2027-01-12T10:00:00+01:00","arrival_std_minutes":0.0,"distribution":"normal","earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":40.0,"max_wait_minutes":30.0,"wait_risk":0.1,"late_risk":0.05,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', 'shared', 'charging', '{"reference":"yard-charging","booking_id":"bkg_0c3c03bd5bef4e26a956b8030d62433f","charger_id":"B","hold_from":"2027-01-12T10:00:00+01:00","hold_until":"2027-01-12T10:40:00+01:00","last_start":"2027-01-12T10:00:00+01:00","start":"2027-01-12T10:00:00+01:00","end":"2027-01-12T10:40:00+01:00","energy_kwh":40.0,"peak_kw":60.0,"cost":12.0,"expected_cost":12.0,"price":20.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true}', NULL, NULL, NULL, '2027-01-12 09:00:00', '2027-01-12 09:00:00', NULL, '2027-01-12 09:30:00', '2027-01-12', 'B', '2027-01-12 09:00:00', '2027-01-12 09:40:00', 60, false, '2027-01-12 09:41:00', NULL, 3, NULL, false, false, 'yardcharging', '{"status":"confirmed","answer":{"reference":null,"booking_id":"bkg_0c3c03bd5bef4e26a956b8030d62433f","charger_id":"B","hold_from":"2027-01-12T10:00:00+01:00","hold_until":"2027-01-12T10:40:00+01:00","last_start":"2027-01-12T10:30:00+01:00","start":"2027-01-12T10:00:00+01:00","end":"2027-01-12T10:40:00+01:00","energy_kwh":40.0,"peak_kw":60.0,"cost":12.0,"expected_cost":12.0,"price":20.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":false,"target_charger_id":"B"},"simulated":{"seed":59301322039696050,"room":3598451913}}', '{"currency":"EUR","per_kwh":0.5,"per_session":0.0}', '/my/drv_7d692460e51e277e6262bb3d9d543702', NULL);
INSERT INTO public.bookings VALUES (7, 'bkg_6fab67bd9f514002b325a23293b80025', 's', 'desk', 'rejected', '{"reference":"rejected","vehicle":null,"id_tag":null,"expected_arrival":"2027-01-12T15:00:00+01:00","arrival_std_minutes":0.0,"distribution":null,"earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":0.0,"wait_risk":null,"late_risk":null,"depart_by":null,"connector":null,"min_power_kw":300.0,"max_power_kw":null}', '{"reference":"rejected","vehicle":null,"id_tag":null,"expected_arrival":"2027-01-12T15:00:00+01:00","arrival_std_minutes":0.0,"distribution":"normal","earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":0.0,"wait_risk":0.1,"late_risk":0.05,"depart_by":null,"connector":null,"min_power_kw":300.0,"max_power_kw":null}', 'adaptive', 'rejected', NULL, '{"reference":"rejected","booking_id":"bkg_6fab67bd9f514002b325a23293b80025","reason":"no_compatible_charger","detail":"The car needs at least 300 kW; the station has 60 kW with any connector.","alternatives":[]}', NULL, 'job_4e4975a37be540769ab22fdfd75bf662', NULL, NULL, NULL, NULL, '2027-01-12', NULL, NULL, NULL, NULL, false, NULL, NULL, 1, NULL, false, false, 'rejected', NULL, NULL, '/my/drv_843b874df5aeb389ec1f5a0f2d754642', NULL);
INSERT INTO public.bookings VALUES (8, 'bkg_572c93475ef64da1936b5197a252687e', 's', 'parkapp', 'confirmed', '{"reference":"confirmed","vehicle":null,"id_tag":null,"expected_arrival":"2027-01-12T16:00:00+01:00","arrival_std_minutes":5.0,"distribution":null,"earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":30.0,"wait_risk":null,"late_risk":null,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', '{"reference":"confirmed","vehicle":null,"id_tag":null,"expected_arrival":"2027-01-12T16:00:00+01:00","arrival_std_minutes":5.0,"distribution":"normal","earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":30.0,"wait_risk":0.1,"late_risk":0.05,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', 'adaptive', 'confirmed', '{"reference":"confirmed","booking_id":"bkg_572c93475ef64da1936b5197a252687e","charger_id":"A","hold_from":"2027-01-12T16:00:00+01:00","hold_until":"2027-01-12T16:40:00+01:00","last_start":"2027-01-12T16:10:00+01:00","start":"2027-01-12T16:00:00+01:00","end":"2027-01-12T16:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.02275,"provisional":false,"firm":true}', NULL, NULL, NULL, NULL, NULL, NULL, '2027-01-12 15:10:00', '2027-01-12', 'A', '2027-01-12 15:00:00', '2027-01-12 15:40:00', 60, false, '2027-01-12 15:25:00', NULL, 1, NULL, false, false, 'confirmed', NULL, NULL, '/my/drv_26a368991a902e22ce78c504a316376e', NULL);
INSERT INTO public.bookings VALUES (5, 'bkg_ec252ead3f89495493aa946a44b167dd', 's', 'desk', 'cancelled', '{"reference":"cancelled","vehicle":null,"id_tag":null,"expected_arrival":"2027-01-12T14:00:00+01:00","arrival_std_minutes":0.0,"distribution":null,"earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":0.0,"wait_risk":null,"late_risk":null,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', '{"reference":"cancelled","vehicle":null,"id_tag":null,"expected_arrival":"2027-01-12T14:00:00+01:00","arrival_std_minutes":0.0,"distribution":"normal","earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":0.0,"wait_risk":0.1,"late_risk":0.05,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', 'adaptive', 'cancelled', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '2027-01-12 13:00:00', '2027-01-12', NULL, NULL, NULL, NULL, false, NULL, NULL, 2, '{"reference":"cancelled","booking_id":"bkg_ec252ead3f89495493aa946a44b167dd","charger_id":"A","hold_from":"2027-01-12T14:00:00+01:00","hold_until":"2027-01-12T14:30:00+01:00","last_start":"2027-01-12T14:00:00+01:00","start":"2027-01-12T14:00:00+01:00","end":"2027-01-12T14:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true}', false, false, 'cancelled', NULL, NULL, '/my/drv_aa9a0cc20a136c2e715b45e05c1e9cd1', NULL);
INSERT INTO public.bookings VALUES (1, 'bkg_2bf71c95b85943bc99e0c463acab6ad2', 's', 'desk', 'no_show', '{"reference":"no_show","vehicle":null,"id_tag":null,"expected_arrival":"2027-01-12T06:00:00+01:00","arrival_std_minutes":0.0,"distribution":null,"earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":0.0,"wait_risk":null,"late_risk":null,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', '{"reference":"no_show","vehicle":null,"id_tag":null,"expected_arrival":"2027-01-12T06:00:00+01:00","arrival_std_minutes":0.0,"distribution":"normal","earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":0.0,"wait_risk":0.1,"late_risk":0.05,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', 'adaptive', 'no_show', NULL, NULL, NULL, NULL, NULL, NULL, NULL, '2027-01-12 05:00:00', '2027-01-12', NULL, NULL, NULL, NULL, false, NULL, NULL, 2, '{"reference":"no_show","booking_id":"bkg_2bf71c95b85943bc99e0c463acab6ad2","charger_id":"A","hold_from":"2027-01-12T06:00:00+01:00","hold_until":"2027-01-12T06:30:00+01:00","last_start":"2027-01-12T06:00:00+01:00","start":"2027-01-12T06:00:00+01:00","end":"2027-01-12T06:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true}', false, false, 'noshow', NULL, NULL, '/my/drv_686764629490b04a8a8d0e4b903573a8', NULL);
INSERT INTO public.bookings VALUES (9, 'bkg_1794d92523c048179c7e869ab1d785e4', 's', 'desk', 'by-soc', '{"reference":"by-soc","vehicle":null,"id_tag":null,"expected_arrival":"2027-01-13T14:00:00+01:00","arrival_std_minutes":null,"distribution":null,"earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":20.0,"target_soc":80.0,"battery_kwh":64.0,"curve":null,"energy_kwh":null,"duration_minutes":null,"max_wait_minutes":60.0,"wait_risk":null,"late_risk":null,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', '{"reference":"by-soc","vehicle":null,"id_tag":null,"expected_arrival":"2027-01-13T14:00:00+01:00","arrival_std_minutes":10.0,"distribution":"normal","earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":20.0,"target_soc":80.0,"battery_kwh":64.0,"curve":null,"energy_kwh":null,"duration_minutes":null,"max_wait_minutes":60.0,"wait_risk":0.1,"late_risk":0.05,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', 'saa', 'confirmed', '{"reference":"by-soc","booking_id":"bkg_1794d92523c048179c7e869ab1d785e4","charger_id":"A","hold_from":"2027-01-13T13:30:00+01:00","hold_until":"2027-01-13T15:00:00+01:00","last_start":"2027-01-13T14:20:00+01:00","start":"2027-01-13T14:00:00+01:00","end":"2027-01-13T14:38:24+01:00","energy_kwh":38.4,"peak_kw":60.0,"cost":8.1312,"expected_cost":7.543767,"price":null,"wait_risk":0.0,"late_risk":0.02275,"provisional":false,"firm":true}', NULL, NULL, 'job_cc2abdbd4e1f414889d384f65b601bec', NULL, NULL, NULL, '2027-01-13 13:20:00', '2027-01-13', 'A', '2027-01-13 12:30:00', '2027-01-13 14:00:00', 60, false, '2027-01-13 13:35:00', NULL, 1, NULL, false, false, 'bysoc', NULL, NULL, '/my/drv_d3319d8dd10d07d8215c2aaa19c19957', NULL);
INSERT INTO public.bookings VALUES (10, 'bkg_c0aa4bb4aea8425fa672aa984d9538a2', 'yard', 'desk', 'yard-done', '{"reference":"yard-done","vehicle":null,"id_tag":null,"expected_arrival":"2027-01-12T08:00:00+01:00","arrival_std_minutes":0.0,"distribution":null,"earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":30.0,"wait_risk":null,"late_risk":null,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', '{"reference":"yard-done","vehicle":null,"id_tag":null,"expected_arrival":"2027-01-12T08:00:00+01:00","arrival_std_minutes":0.0,"distribution":"normal","earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":30.0,"wait_risk":0.1,"late_risk":0.05,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', 'shared', 'completed', '{"reference":"yard-done","booking_id":"bkg_c0aa4bb4aea8425fa672aa984d9538a2","charger_id":"A","hold_from":"2027-01-12T08:00:00+01:00","hold_until":"2027-01-12T08:30:00+01:00","last_start":"2027-01-12T08:00:00+01:00","start":"2027-01-12T08:00:00+01:00","end":"2027-01-12T08:30:00+01:00","energy_kwh":28.0,"peak_kw":60.0,"cost":8.4,"expected_cost":8.4,"price":14.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true,"energy_source":"metered"}', NULL, NULL, NULL, '2027-01-12 07:00:00', '2027-01-12 07:00:00', '2027-01-12 07:30:00', '2027-01-12 07:30:00', '2027-01-12', 'A', '2027-01-12 07:00:00', '2027-01-12 07:30:00', 60, false, NULL, NULL, 4, NULL, false, false, 'yarddone', '{"status":"confirmed","answer":{"reference":null,"booking_id":"bkg_c0aa4bb4aea8425fa672aa984d9538a2","charger_id":"A","hold_from":"2027-01-12T08:00:00+01:00","hold_until":"2027-01-12T08:30:00+01:00","last_start":"2027-01-12T08:30:00+01:00","start":"2027-01-12T08:00:00+01:00","end":"2027-01-12T08:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":9.0,"expected_cost":9.0,"price":15.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":false,"target_charger_id":"A"},"simulated":{"seed":436327669215343,"room":3598451913}}', '{"currency":"EUR","per_kwh":0.5,"per_session":0.0}', '/my/drv_64338bb784ee57aec0fceeb6e7703002', NULL);
INSERT INTO public.bookings VALUES (12, 'bkg_284814c7cf42451ab204f29dae08d7c8', 'yard', 'desk', 'yard-metered', '{"reference":"yard-metered","vehicle":null,"id_tag":"CARD1","expected_arrival":"2027-01-12T09:50:00+01:00","arrival_std_minutes":0.0,"distribution":null,"earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":40.0,"max_wait_minutes":30.0,"wait_risk":null,"late_risk":null,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', '{"reference":"yard-metered","vehicle":null,"id_tag":"CARD1","expected_arrival":"2027-01-12T09:50:00+01:00","arrival_std_minutes":0.0,"distribution":"normal","earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":40.0,"max_wait_minutes":30.0,"wait_risk":0.1,"late_risk":0.05,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', 'shared', 'charging', '{"reference":"yard-metered","booking_id":"bkg_284814c7cf42451ab204f29dae08d7c8","charger_id":"A","hold_from":"2027-01-12T09:50:00+01:00","hold_until":"2027-01-12T10:30:00+01:00","last_start":"2027-01-12T09:50:00+01:00","start":"2027-01-12T09:50:00+01:00","end":"2027-01-12T10:30:00+01:00","energy_kwh":40.0,"peak_kw":60.0,"cost":12.0,"expected_cost":12.0,"price":20.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true}', NULL, NULL, NULL, '2027-01-12 08:50:00', '2027-01-12 08:50:00', NULL, '2027-01-12 09:20:00', '2027-01-12', 'A', '2027-01-12 08:50:00', '2027-01-12 09:30:00', 60, false, '2027-01-12 09:31:00', NULL, 2, NULL, false, false, 'yardmetered', '{"status":"confirmed","answer":{"reference":null,"booking_id":"bkg_284814c7cf42451ab204f29dae08d7c8","charger_id":"A","hold_from":"2027-01-12T09:50:00+01:00","hold_until":"2027-01-12T10:30:00+01:00","last_start":"2027-01-12T10:20:00+01:00","start":"2027-01-12T09:50:00+01:00","end":"2027-01-12T10:30:00+01:00","energy_kwh":40.0,"peak_kw":60.0,"cost":12.0,"expected_cost":12.0,"price":20.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":false,"target_charger_id":"A"},"simulated":{"seed":16010388271170111,"room":3598451913}}', '{"currency":"EUR","per_kwh":0.5,"per_session":0.0}', '/my/drv_91460f264d42652a7892d5bc45006c5a', NULL);
INSERT INTO public.bookings VALUES (15, 'bkg_c1093955651f4e07aeb75bafc470c709', 'yard', 'desk', 'yard-second', '{"reference":"yard-second","vehicle":null,"id_tag":null,"expected_arrival":"2027-01-12T10:10:00+01:00","arrival_std_minutes":0.0,"distribution":null,"earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":60.0,"wait_risk":null,"late_risk":null,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', '{"reference":"yard-second","vehicle":null,"id_tag":null,"expected_arrival":"2027-01-12T10:10:00+01:00","arrival_std_minutes":0.0,"distribution":"normal","earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":60.0,"wait_risk":0.1,"late_risk":0.05,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', 'shared', 'arrived', '{"reference":"yard-second","booking_id":"bkg_c1093955651f4e07aeb75bafc470c709","charger_id":"B","hold_from":"2027-01-12T10:40:00+01:00","hold_until":"2027-01-12T11:10:00+01:00","last_start":"2027-01-12T10:40:00+01:00","start":"2027-01-12T10:40:00+01:00","end":"2027-01-12T11:10:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":9.0,"expected_cost":9.0,"price":15.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true}', NULL, NULL, NULL, '2027-01-12 09:10:00', NULL, NULL, '2027-01-12 09:40:00', '2027-01-12', 'B', '2027-01-12 09:40:00', '2027-01-12 10:10:00', 60, false, '2027-01-12 10:10:00', NULL, 2, NULL, false, false, 'yardsecond', '{"status":"confirmed","answer":{"reference":null,"booking_id":"bkg_c1093955651f4e07aeb75bafc470c709","charger_id":"B","hold_from":"2027-01-12T10:40:00+01:00","hold_until":"2027-01-12T11:10:00+01:00","last_start":"2027-01-12T10:40:00+01:00","start":"2027-01-12T10:40:00+01:00","end":"2027-01-12T11:10:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":9.0,"expected_cost":9.0,"price":15.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":false},"simulated":{"seed":34888774752075425,"room":3598451913}}', '{"currency":"EUR","per_kwh":0.5,"per_session":0.0}', '/my/drv_4fd843a5af0bb911de23b154d697acd4', NULL);
INSERT INTO public.bookings VALUES (6, 'bkg_2358b5fed73e451095ae7d8d20c148e8', 's', 'desk', 'displaced', '{"reference":"displaced","vehicle":null,"id_tag":null,"expected_arrival":"2027-01-12T19:00:00+01:00","arrival_std_minutes":0.0,"distribution":null,"earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":0.0,"wait_risk":null,"late_risk":null,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', '{"reference":"displaced","vehicle":null,"id_tag":null,"expected_arrival":"2027-01-12T19:00:00+01:00","arrival_std_minutes":0.0,"distribution":"normal","earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":0.0,"wait_risk":0.1,"late_risk":0.05,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', 'adaptive', 'displaced', NULL, '{"reference":"displaced","booking_id":"bkg_2358b5fed73e451095ae7d8d20c148e8","reason":"no_idle_window","detail":"The car needs 30 minutes; the longest idle stretch in reach is 0 minutes. Charger A is out of order from 18:30 to 20:00; charger B is out of order from 18:30 to 20:00; charger C is out of order from 18:30 to 20:00.","alternatives":["2027-01-12T18:00:00+01:00","2027-01-12T20:00:00+01:00","2027-01-12T17:50:00+01:00"]}', NULL, NULL, NULL, NULL, NULL, '2027-01-12 18:00:00', '2027-01-12', NULL, NULL, NULL, NULL, false, '2027-01-12 18:10:00', NULL, 4, '{"reference":"displaced","booking_id":"bkg_2358b5fed73e451095ae7d8d20c148e8","charger_id":"C","hold_from":"2027-01-12T19:00:00+01:00","hold_until":"2027-01-12T19:30:00+01:00","last_start":"2027-01-12T19:00:00+01:00","start":"2027-01-12T19:00:00+01:00","end":"2027-01-12T19:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true}', false, false, 'displaced', NULL, NULL, '/my/drv_43dd4e7d588a60a87532e339317290f8', NULL);
INSERT INTO public.bookings VALUES (4, 'bkg_fd078de17fb44f48a3143302ae38a7aa', 's', 'desk', 'arrived', '{"reference":"arrived","vehicle":null,"id_tag":null,"expected_arrival":"2027-01-12T10:10:00+01:00","arrival_std_minutes":0.0,"distribution":null,"earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":0.0,"wait_risk":null,"late_risk":null,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', '{"reference":"arrived","vehicle":null,"id_tag":null,"expected_arrival":"2027-01-12T10:10:00+01:00","arrival_std_minutes":0.0,"distribution":"normal","earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":0.0,"wait_risk":0.1,"late_risk":0.05,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', 'adaptive', 'arrived', '{"reference":"arrived","booking_id":"bkg_fd078de17fb44f48a3143302ae38a7aa","charger_id":"B","hold_from":"2027-01-12T10:10:00+01:00","hold_until":"2027-01-12T10:40:00+01:00","last_start":"2027-01-12T10:10:00+01:00","start":"2027-01-12T10:10:00+01:00","end":"2027-01-12T10:40:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":15.0,"expected_cost":15.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true}', NULL, NULL, NULL, '2027-01-12 09:10:00', NULL, NULL, '2027-01-12 09:10:00', '2027-01-12', 'B', '2027-01-12 09:10:00', '2027-01-12 09:40:00', 60, false, '2027-01-12 09:40:00', NULL, 2, NULL, false, false, 'arrived', '{"status":"confirmed","answer":{"reference":null,"booking_id":"bkg_fd078de17fb44f48a3143302ae38a7aa","charger_id":"B","hold_from":"2027-01-12T10:10:00+01:00","hold_until":"2027-01-12T10:40:00+01:00","last_start":"2027-01-12T10:10:00+01:00","start":"2027-01-12T10:10:00+01:00","end":"2027-01-12T10:40:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":15.0,"expected_cost":15.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},"simulated":null}', NULL, '/my/drv_a8b585354d32cdc1ff40747d1d9e7cb2', NULL);
INSERT INTO public.bookings VALUES (11, 'bkg_1802600cb52d4e24abe2fba70446480b', 'yard', 'desk', 'yard-moved', '{"reference":"yard-moved","vehicle":null,"id_tag":null,"expected_arrival":"2027-01-12T09:00:00+01:00","arrival_std_minutes":0.0,"distribution":null,"earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":30.0,"wait_risk":null,"late_risk":null,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', '{"reference":"yard-moved","vehicle":null,"id_tag":null,"expected_arrival":"2027-01-12T09:00:00+01:00","arrival_std_minutes":0.0,"distribution":"normal","earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":30.0,"wait_risk":0.1,"late_risk":0.05,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', 'shared', 'completed', '{"reference":"yard-moved","booking_id":"bkg_1802600cb52d4e24abe2fba70446480b","charger_id":"B","hold_from":"2027-01-12T09:10:00+01:00","hold_until":"2027-01-12T09:30:00+01:00","last_start":"2027-01-12T09:10:00+01:00","start":"2027-01-12T09:10:00+01:00","end":"2027-01-12T09:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":9.0,"expected_cost":9.0,"price":15.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true,"energy_source":"estimated","earlier":[{"charger_id":"A","start":"2027-01-12T09:00:00+01:00"}]}', NULL, NULL, NULL, NULL, '2027-01-12 08:00:00', '2027-01-12 08:30:00', '2027-01-12 08:30:00', '2027-01-12', 'B', '2027-01-12 08:10:00', '2027-01-12 08:30:00', 60, false, NULL, NULL, 4, NULL, false, false, 'yardmoved', '{"status":"confirmed","answer":{"reference":null,"booking_id":"bkg_1802600cb52d4e24abe2fba70446480b","charger_id":"A","hold_from":"2027-01-12T09:00:00+01:00","hold_until":"2027-01-12T09:30:00+01:00","last_start":"2027-01-12T09:30:00+01:00","start":"2027-01-12T09:00:00+01:00","end":"2027-01-12T09:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":9.0,"expected_cost":9.0,"price":15.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":false,"target_charger_id":"A"},"simulated":{"seed":8041042455646325,"room":3598451913}}', '{"currency":"EUR","per_kwh":0.5,"per_session":0.0}', '/my/drv_fdc9910659740328331066f4ead826a2', NULL);
INSERT INTO public.bookings VALUES (2, 'bkg_d178dd00091f4ec78633e4bd2857ff90', 's', 'desk', 'completed', '{"reference":"completed","vehicle":null,"id_tag":null,"expected_arrival":"2027-01-12T07:00:00+01:00","arrival_std_minutes":0.0,"distribution":null,"earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":0.0,"wait_risk":null,"late_risk":null,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', '{"reference":"completed","vehicle":null,"id_tag":null,"expected_arrival":"2027-01-12T07:00:00+01:00","arrival_std_minutes":0.0,"distribution":"normal","earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":0.0,"wait_risk":0.1,"late_risk":0.05,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', 'adaptive', 'completed', '{"reference":"completed","booking_id":"bkg_d178dd00091f4ec78633e4bd2857ff90","charger_id":"A","hold_from":"2027-01-12T07:00:00+01:00","hold_until":"2027-01-12T07:30:00+01:00","last_start":"2027-01-12T07:00:00+01:00","start":"2027-01-12T07:00:00+01:00","end":"2027-01-12T07:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true,"energy_source":"estimated"}', NULL, NULL, NULL, '2027-01-12 06:00:00', '2027-01-12 06:00:00', '2027-01-12 06:30:00', '2027-01-12 06:00:00', '2027-01-12', 'A', '2027-01-12 06:00:00', '2027-01-12 06:30:00', 60, false, NULL, NULL, 4, NULL, false, false, 'completed', '{"status":"confirmed","answer":{"reference":null,"booking_id":"bkg_d178dd00091f4ec78633e4bd2857ff90","charger_id":"A","hold_from":"2027-01-12T07:00:00+01:00","hold_until":"2027-01-12T07:30:00+01:00","last_start":"2027-01-12T07:00:00+01:00","start":"2027-01-12T07:00:00+01:00","end":"2027-01-12T07:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},"simulated":null}', NULL, '/my/drv_027a55c94b2736e520dbe821c9456063', NULL);
INSERT INTO public.bookings VALUES (16, 'bkg_3d5aa19ec5c546aa96c5f619a2a4b90e', 'yard', 'desk', 'yard-awaited', '{"reference":"yard-awaited","vehicle":null,"id_tag":null,"expected_arrival":"2027-01-12T14:00:00+01:00","arrival_std_minutes":10.0,"distribution":null,"earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":30.0,"wait_risk":null,"late_risk":null,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', '{"reference":"yard-awaited","vehicle":null,"id_tag":null,"expected_arrival":"2027-01-12T14:00:00+01:00","arrival_std_minutes":10.0,"distribution":"normal","earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":30.0,"wait_risk":0.1,"late_risk":0.05,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', 'shared', 'confirmed', '{"reference":"yard-awaited","booking_id":"bkg_3d5aa19ec5c546aa96c5f619a2a4b90e","charger_id":"A","hold_from":"2027-01-12T14:00:00+01:00","hold_until":"2027-01-12T14:30:00+01:00","last_start":"2027-01-12T14:30:00+01:00","start":"2027-01-12T14:00:00+01:00","end":"2027-01-12T14:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":9.0,"expected_cost":9.0,"price":15.0,"wait_risk":0.0,"late_risk":0.001464,"provisional":false,"firm":false,"target_charger_id":"A"}', NULL, NULL, NULL, NULL, NULL, NULL, '2027-01-12 13:30:00', '2027-01-12', 'A', '2027-01-12 13:00:00', '2027-01-12 14:30:00', 60, false, '2027-01-12 13:30:01', '{"seed":11213700431682016,"room":3598451913}', 1, NULL, false, false, 'yardawaited', NULL, '{"currency":"EUR","per_kwh":0.5,"per_session":0.0}', '/my/drv_4518bcb1dfe734b7a7ae38c3734c772a', NULL);
INSERT INTO public.bookings VALUES (14, 'bkg_b465e40b978e40fe80f0c250376b2da9', 'yard', 'desk', 'yard-first', '{"reference":"yard-first","vehicle":null,"id_tag":null,"expected_arrival":"2027-01-12T10:05:00+01:00","arrival_std_minutes":0.0,"distribution":null,"earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":60.0,"wait_risk":null,"late_risk":null,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', '{"reference":"yard-first","vehicle":null,"id_tag":null,"expected_arrival":"2027-01-12T10:05:00+01:00","arrival_std_minutes":0.0,"distribution":"normal","earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":60.0,"wait_risk":0.1,"late_risk":0.05,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', 'shared', 'arrived', '{"reference":"yard-first","booking_id":"bkg_b465e40b978e40fe80f0c250376b2da9","charger_id":"A","hold_from":"2027-01-12T10:30:00+01:00","hold_until":"2027-01-12T11:00:00+01:00","last_start":"2027-01-12T10:30:00+01:00","start":"2027-01-12T10:30:00+01:00","end":"2027-01-12T11:00:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":9.0,"expected_cost":9.0,"price":15.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true}', NULL, NULL, NULL, '2027-01-12 09:05:00', NULL, NULL, '2027-01-12 09:35:00', '2027-01-12', 'A', '2027-01-12 09:30:00', '2027-01-12 10:00:00', 60, false, '2027-01-12 10:00:00', NULL, 2, NULL, false, false, 'yardfirst', '{"status":"confirmed","answer":{"reference":null,"booking_id":"bkg_b465e40b978e40fe80f0c250376b2da9","charger_id":"A","hold_from":"2027-01-12T10:30:00+01:00","hold_until":"2027-01-12T11:00:00+01:00","last_start":"2027-01-12T10:35:00+01:00","start":"2027-01-12T10:30:00+01:00","end":"2027-01-12T11:00:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":9.0,"expected_cost":9.0,"price":15.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":false},"simulated":{"seed":18368447190122385,"room":3598451913}}', '{"currency":"EUR","per_kwh":0.5,"per_session":0.0}', '/my/drv_7b0b37d4ad822a31229f6dc1848ddcad', NULL);
INSERT INTO public.bookings VALUES (17, 'bkg_42af542009e04514bfd89e5b7dbb4e86', 's', 'parkapp', 'pending', '{"reference":"pending","vehicle":null,"id_tag":null,"expected_arrival":"2027-01-12T13:00:00+01:00","arrival_std_minutes":0.0,"distribution":null,"earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":0.0,"wait_risk":null,"late_risk":null,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', '{"reference":"pending","vehicle":null,"id_tag":null,"expected_arrival":"2027-01-12T13:00:00+01:00","arrival_std_minutes":0.0,"distribution":"normal","earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":0.0,"wait_risk":0.1,"late_risk":0.05,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}', 'adaptive', 'pending', NULL, NULL, NULL, 'job_3bbbf132c1104bed87ea8ee844d3e98f', NULL, NULL, NULL, NULL, '2027-01-12', NULL, NULL, NULL, NULL, false, NULL, NULL, 0, NULL, false, false, 'pending', NULL, NULL, '/my/drv_1d6606a69923aa4b5060396868b5a3aa', NULL);
INSERT INTO public.calendars VALUES ('s', 'C', '{"idle":null,"busy":[],"weekly_busy":[{"days":null,"start":"23:00","end":"04:00","load_kw":30.0}],"icalendar":null}');
INSERT INTO public.calendars VALUES ('s', 'B', '{"idle":null,"busy":[{"start":"2027-01-13T12:00:00+01:00","end":"2027-01-13T13:00:00+01:00","load_kw":null}],"weekly_busy":[],"icalendar":null}');
INSERT INTO public.calendars VALUES ('s', 'A', '{"idle":null,"busy":[{"start":"2027-01-13T11:00:00+01:00","end":"2027-01-13T12:30:00+01:00","load_kw":null},{"start":"2027-01-13T22:00:00+01:00","end":"2027-01-14T05:30:00+01:00","load_kw":40.0}],"weekly_busy":[],"icalendar":"BEGIN:VCALENDAR\r\nVERSION:2.0\r\nPRODID:-//Chargeslot//Example//EN\r\nBEGIN:VEVENT\r\nUID:line-12-midday\r\nDTSTAMP:20261201T000000Z\r\nSUMMARY:Line 12 tops up\r\nDTSTART;TZID=Europe/Berlin:20270104T110000\r\nDTEND;TZID=Europe/Berlin:20270104T123000\r\nRRULE:FREQ=WEEKLY;BYDAY=MO,TU,WE,TH,FR\r\nEXDATE;TZID=Europe/Berlin:20270106T110000\r\nEND:VEVENT\r\nEND:VCALENDAR\r\n"}');
INSERT INTO public.events VALUES (1, 's', 'bkg_2bf71c95b85943bc99e0c463acab6ad2', 'desk', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_2bf71c95b85943bc99e0c463acab6ad2","reference":"no_show","status":"pending","previous_status":null,"cause":"The booking was received.","urgent":false,"session":null,"rejection":null}');
INSERT INTO public.events VALUES (2, 's', 'bkg_2bf71c95b85943bc99e0c463acab6ad2', 'desk', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_2bf71c95b85943bc99e0c463acab6ad2","reference":"no_show","status":"confirmed","previous_status":"pending","cause":"It was given a hold.","urgent":false,"session":{"reference":"no_show","booking_id":"bkg_2bf71c95b85943bc99e0c463acab6ad2","charger_id":"A","hold_from":"2027-01-12T06:00:00+01:00","hold_until":"2027-01-12T06:30:00+01:00","last_start":"2027-01-12T06:00:00+01:00","start":"2027-01-12T06:00:00+01:00","end":"2027-01-12T06:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},"rejection":null}');
INSERT INTO public.events VALUES (3, 's', 'bkg_d178dd00091f4ec78633e4bd2857ff90', 'desk', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_d178dd00091f4ec78633e4bd2857ff90","reference":"completed","status":"pending","previous_status":null,"cause":"The booking was received.","urgent":false,"session":null,"rejection":null}');
INSERT INTO public.events VALUES (4, 's', 'bkg_d178dd00091f4ec78633e4bd2857ff90', 'desk', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_d178dd00091f4ec78633e4bd2857ff90","reference":"completed","status":"confirmed","previous_status":"pending","cause":"It was given a hold.","urgent":false,"session":{"reference":"completed","booking_id":"bkg_d178dd00091f4ec78633e4bd2857ff90","charger_id":"A","hold_from":"2027-01-12T07:00:00+01:00","hold_until":"2027-01-12T07:30:00+01:00","last_start":"2027-01-12T07:00:00+01:00","start":"2027-01-12T07:00:00+01:00","end":"2027-01-12T07:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},"rejection":null}');
INSERT INTO public.events VALUES (5, 's', 'bkg_b103de9417374d0987ce3bd1d201fbd4', 'desk', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_b103de9417374d0987ce3bd1d201fbd4","reference":"charging","status":"pending","previous_status":null,"cause":"The booking was received.","urgent":false,"session":null,"rejection":null}');
INSERT INTO public.events VALUES (6, 's', 'bkg_b103de9417374d0987ce3bd1d201fbd4', 'desk', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_b103de9417374d0987ce3bd1d201fbd4","reference":"charging","status":"confirmed","previous_status":"pending","cause":"It was given a hold.","urgent":false,"session":{"reference":"charging","booking_id":"bkg_b103de9417374d0987ce3bd1d201fbd4","charger_id":"A","hold_from":"2027-01-12T09:50:00+01:00","hold_until":"2027-01-12T10:50:00+01:00","last_start":"2027-01-12T09:50:00+01:00","start":"2027-01-12T09:50:00+01:00","end":"2027-01-12T10:50:00+01:00","energy_kwh":60.0,"peak_kw":60.0,"cost":30.0,"expected_cost":30.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},"rejection":null}');
INSERT INTO public.events VALUES (7, 's', 'bkg_fd078de17fb44f48a3143302ae38a7aa', 'desk', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_fd078de17fb44f48a3143302ae38a7aa","reference":"arrived","status":"pending","previous_status":null,"cause":"The booking was received.","urgent":false,"session":null,"rejection":null}');
INSERT INTO public.events VALUES (8, 's', 'bkg_fd078de17fb44f48a3143302ae38a7aa', 'desk', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_fd078de17fb44f48a3143302ae38a7aa","reference":"arrived","status":"confirmed","previous_status":"pending","cause":"It was given a hold.","urgent":false,"session":{"reference":"arrived","booking_id":"bkg_fd078de17fb44f48a3143302ae38a7aa","charger_id":"B","hold_from":"2027-01-12T10:10:00+01:00","hold_until":"2027-01-12T10:40:00+01:00","last_start":"2027-01-12T10:10:00+01:00","start":"2027-01-12T10:10:00+01:00","end":"2027-01-12T10:40:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":15.0,"expected_cost":15.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},"rejection":null}');
INSERT INTO public.events VALUES (9, 's', 'bkg_ec252ead3f89495493aa946a44b167dd', 'desk', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_ec252ead3f89495493aa946a44b167dd","reference":"cancelled","status":"pending","previous_status":null,"cause":"The booking was received.","urgent":false,"session":null,"rejection":null}');
INSERT INTO public.events VALUES (10, 's', 'bkg_ec252ead3f89495493aa946a44b167dd', 'desk', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_ec252ead3f89495493aa946a44b167dd","reference":"cancelled","status":"confirmed","previous_status":"pending","cause":"It was given a hold.","urgent":false,"session":{"reference":"cancelled","booking_id":"bkg_ec252ead3f89495493aa946a44b167dd","charger_id":"A","hold_from":"2027-01-12T14:00:00+01:00","hold_until":"2027-01-12T14:30:00+01:00","last_start":"2027-01-12T14:00:00+01:00","start":"2027-01-12T14:00:00+01:00","end":"2027-01-12T14:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},"rejection":null}');
INSERT INTO public.events VALUES (11, 's', 'bkg_2358b5fed73e451095ae7d8d20c148e8', 'desk', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_2358b5fed73e451095ae7d8d20c148e8","reference":"displaced","status":"pending","previous_status":null,"cause":"The booking was received.","urgent":false,"session":null,"rejection":null}');
INSERT INTO public.events VALUES (12, 's', 'bkg_2358b5fed73e451095ae7d8d20c148e8', 'desk', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_2358b5fed73e451095ae7d8d20c148e8","reference":"displaced","status":"confirmed","previous_status":"pending","cause":"It was given a hold.","urgent":false,"session":{"reference":"displaced","booking_id":"bkg_2358b5fed73e451095ae7d8d20c148e8","charger_id":"A","hold_from":"2027-01-12T19:00:00+01:00","hold_until":"2027-01-12T19:30:00+01:00","last_start":"2027-01-12T19:00:00+01:00","start":"2027-01-12T19:00:00+01:00","end":"2027-01-12T19:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},"rejection":null}');
INSERT INTO public.events VALUES (13, 's', 'bkg_6fab67bd9f514002b325a23293b80025', 'desk', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_6fab67bd9f514002b325a23293b80025","reference":"rejected","status":"pending","previous_status":null,"cause":"The booking was received.","urgent":false,"session":null,"rejection":null}');
INSERT INTO public.events VALUES (14, 's', 'bkg_6fab67bd9f514002b325a23293b80025', 'desk', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_6fab67bd9f514002b325a23293b80025","reference":"rejected","status":"rejected","previous_status":"pending","cause":"The car needs at least 300 kW; the station has 60 kW with any connector.","urgent":false,"session":null,"rejection":{"reference":"rejected","booking_id":"bkg_6fab67bd9f514002b325a23293b80025","reason":"no_compatible_charger","detail":"The car needs at least 300 kW; the station has 60 kW with any connector.","alternatives":[]}}');
INSERT INTO public.events VALUES (15, 's', 'bkg_572c93475ef64da1936b5197a252687e', 'parkapp', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_572c93475ef64da1936b5197a252687e","reference":"confirmed","status":"pending","previous_status":null,"cause":"The booking was received.","urgent":false,"session":null,"rejection":null}');
INSERT INTO public.events VALUES (16, 's', 'bkg_572c93475ef64da1936b5197a252687e', 'parkapp', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_572c93475ef64da1936b5197a252687e","reference":"confirmed","status":"confirmed","previous_status":"pending","cause":"It was given a hold.","urgent":false,"session":{"reference":"confirmed","booking_id":"bkg_572c93475ef64da1936b5197a252687e","charger_id":"A","hold_from":"2027-01-12T16:00:00+01:00","hold_until":"2027-01-12T16:40:00+01:00","last_start":"2027-01-12T16:10:00+01:00","start":"2027-01-12T16:00:00+01:00","end":"2027-01-12T16:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.02275,"provisional":false,"firm":true},"rejection":null}');
INSERT INTO public.events VALUES (20, 's', 'bkg_2358b5fed73e451095ae7d8d20c148e8', 'desk', '2027-01-11 11:00:00', '{"type":"hold_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_2358b5fed73e451095ae7d8d20c148e8","reference":"displaced","status":"confirmed","previous_status":"confirmed","cause":"Charger A is out of order.","urgent":false,"session":{"reference":"displaced","booking_id":"bkg_2358b5fed73e451095ae7d8d20c148e8","charger_id":"B","hold_from":"2027-01-12T19:00:00+01:00","hold_until":"2027-01-12T19:30:00+01:00","last_start":"2027-01-12T19:00:00+01:00","start":"2027-01-12T19:00:00+01:00","end":"2027-01-12T19:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},"rejection":null}');
INSERT INTO public.events VALUES (22, 's', 'bkg_2358b5fed73e451095ae7d8d20c148e8', 'desk', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_2358b5fed73e451095ae7d8d20c148e8","reference":"displaced","status":"displaced","previous_status":"confirmed","cause":"Charger C is out of order. The car needs 30 minutes; the longest idle stretch in reach is 0 minutes. Charger A is out of order from 18:30 to 20:00; charger B is out of order from 18:30 to 20:00; charger C is out of order from 18:30 to 20:00.","urgent":false,"session":null,"rejection":{"reference":"displaced","booking_id":"bkg_2358b5fed73e451095ae7d8d20c148e8","reason":"no_idle_window","detail":"The car needs 30 minutes; the longest idle stretch in reach is 0 minutes. Charger A is out of order from 18:30 to 20:00; charger B is out of order from 18:30 to 20:00; charger C is out of order from 18:30 to 20:00.","alternatives":["2027-01-12T18:00:00+01:00","2027-01-12T20:00:00+01:00","2027-01-12T17:50:00+01:00"]}}');
INSERT INTO public.events VALUES (25, 's', 'bkg_d178dd00091f4ec78633e4bd2857ff90', 'desk', '2027-01-12 06:00:00', '{"type":"status_changed","at":"2027-01-12T07:00:00+01:00","station_id":"s","booking_id":"bkg_d178dd00091f4ec78633e4bd2857ff90","reference":"completed","status":"charging","previous_status":"arrived","cause":"The car started charging.","urgent":false,"session":{"reference":"completed","booking_id":"bkg_d178dd00091f4ec78633e4bd2857ff90","charger_id":"A","hold_from":"2027-01-12T07:00:00+01:00","hold_until":"2027-01-12T07:30:00+01:00","last_start":"2027-01-12T07:00:00+01:00","start":"2027-01-12T07:00:00+01:00","end":"2027-01-12T07:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},"rejection":null}');
INSERT INTO public.events VALUES (29, 's', 'bkg_fd078de17fb44f48a3143302ae38a7aa', 'desk', '2027-01-12 09:10:00', '{"type":"status_changed","at":"2027-01-12T10:10:00+01:00","station_id":"s","booking_id":"bkg_fd078de17fb44f48a3143302ae38a7aa","reference":"arrived","status":"arrived","previous_status":"confirmed","cause":"The car arrived.","urgent":false,"session":{"reference":"arrived","booking_id":"bkg_fd078de17fb44f48a3143302ae38a7aa","charger_id":"B","hold_from":"2027-01-12T10:10:00+01:00","hold_until":"2027-01-12T10:40:00+01:00","last_start":"2027-01-12T10:10:00+01:00","start":"2027-01-12T10:10:00+01:00","end":"2027-01-12T10:40:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":15.0,"expected_cost":15.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},"rejection":null}');
INSERT INTO public.events VALUES (32, 'yard', 'bkg_1802600cb52d4e24abe2fba70446480b', 'desk', '2027-01-12 06:00:00', '{"type":"status_changed","at":"2027-01-12T07:00:00+01:00","station_id":"yard","booking_id":"bkg_1802600cb52d4e24abe2fba70446480b","reference":"yard-moved","status":"pending","previous_status":null,"cause":"The booking was received.","urgent":false,"session":null,"rejection":null}');
INSERT INTO public.events VALUES (33, 'yard', 'bkg_1802600cb52d4e24abe2fba70446480b', 'desk', '2027-01-12 06:00:00', '{"type":"status_changed","at":"2027-01-12T07:00:00+01:00","station_id":"yard","booking_id":"bkg_1802600cb52d4e24abe2fba70446480b","reference":"yard-moved","status":"confirmed","previous_status":"pending","cause":"It was given a share of the chargers.","urgent":false,"session":{"reference":"yard-moved","booking_id":"bkg_1802600cb52d4e24abe2fba70446480b","charger_id":"A","hold_from":"2027-01-12T09:00:00+01:00","hold_until":"2027-01-12T09:30:00+01:00","last_start":"2027-01-12T09:30:00+01:00","start":"2027-01-12T09:00:00+01:00","end":"2027-01-12T09:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":9.0,"expected_cost":9.0,"price":15.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":false,"target_charger_id":"A"},"rejection":null}');
INSERT INTO public.events VALUES (47, 'yard', 'bkg_1802600cb52d4e24abe2fba70446480b', 'desk', '2027-01-12 08:00:00', '{"type":"status_changed","at":"2027-01-12T09:00:00+01:00","station_id":"yard","booking_id":"bkg_1802600cb52d4e24abe2fba70446480b","reference":"yard-moved","status":"charging","previous_status":"confirmed","cause":"The car started charging.","urgent":false,"session":{"reference":"yard-moved","booking_id":"bkg_1802600cb52d4e24abe2fba70446480b","charger_id":"A","hold_from":"2027-01-12T09:00:00+01:00","hold_until":"2027-01-12T09:30:00+01:00","last_start":"2027-01-12T09:00:00+01:00","start":"2027-01-12T09:00:00+01:00","end":"2027-01-12T09:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":9.0,"expected_cost":9.0,"price":15.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},"rejection":null}');
INSERT INTO public.events VALUES (17, 's', 'bkg_1794d92523c048179c7e869ab1d785e4', 'desk', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_1794d92523c048179c7e869ab1d785e4","reference":"by-soc","status":"pending","previous_status":null,"cause":"The booking was received.","urgent":false,"session":null,"rejection":null}');
INSERT INTO public.events VALUES (18, 's', 'bkg_1794d92523c048179c7e869ab1d785e4', 'desk', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_1794d92523c048179c7e869ab1d785e4","reference":"by-soc","status":"confirmed","previous_status":"pending","cause":"It was given a hold.","urgent":false,"session":{"reference":"by-soc","booking_id":"bkg_1794d92523c048179c7e869ab1d785e4","charger_id":"A","hold_from":"2027-01-13T13:30:00+01:00","hold_until":"2027-01-13T15:00:00+01:00","last_start":"2027-01-13T14:20:00+01:00","start":"2027-01-13T14:00:00+01:00","end":"2027-01-13T14:38:24+01:00","energy_kwh":38.4,"peak_kw":60.0,"cost":8.1312,"expected_cost":7.543767,"price":null,"wait_risk":0.0,"late_risk":0.02275,"provisional":false,"firm":true},"rejection":null}');
INSERT INTO public.events VALUES (30, 'yard', 'bkg_c0aa4bb4aea8425fa672aa984d9538a2', 'desk', '2027-01-12 06:00:00', '{"type":"status_changed","at":"2027-01-12T07:00:00+01:00","station_id":"yard","booking_id":"bkg_c0aa4bb4aea8425fa672aa984d9538a2","reference":"yard-done","status":"pending","previous_status":null,"cause":"The booking was received.","urgent":false,"session":null,"rejection":null}');
INSERT INTO public.events VALUES (31, 'yard', 'bkg_c0aa4bb4aea8425fa672aa984d9538a2', 'desk', '2027-01-12 06:00:00', '{"type":"status_changed","at":"2027-01-12T07:00:00+01:00","station_id":"yard","booking_id":"bkg_c0aa4bb4aea8425fa672aa984d9538a2","reference":"yard-done","status":"confirmed","previous_status":"pending","cause":"It was given a share of the chargers.","urgent":false,"session":{"reference":"yard-done","booking_id":"bkg_c0aa4bb4aea8425fa672aa984d9538a2","charger_id":"A","hold_from":"2027-01-12T08:00:00+01:00","hold_until":"2027-01-12T08:30:00+01:00","last_start":"2027-01-12T08:30:00+01:00","start":"2027-01-12T08:00:00+01:00","end":"2027-01-12T08:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":9.0,"expected_cost":9.0,"price":15.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":false,"target_charger_id":"A"},"rejection":null}');
INSERT INTO public.events VALUES (46, 'yard', 'bkg_c0aa4bb4aea8425fa672aa984d9538a2', 'desk', '2027-01-12 07:30:00', '{"type":"status_changed","at":"2027-01-12T08:30:00+01:00","station_id":"yard","booking_id":"bkg_c0aa4bb4aea8425fa672aa984d9538a2","reference":"yard-done","status":"completed","previous_status":"charging","cause":"The car finished.","urgent":false,"session":{"reference":"yard-done","booking_id":"bkg_c0aa4bb4aea8425fa672aa984d9538a2","charger_id":"A","hold_from":"2027-01-12T08:00:00+01:00","hold_until":"2027-01-12T08:30:00+01:00","last_start":"2027-01-12T08:00:00+01:00","start":"2027-01-12T08:00:00+01:00","end":"2027-01-12T08:30:00+01:00","energy_kwh":28.0,"peak_kw":60.0,"cost":8.4,"expected_cost":8.4,"price":14.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true,"energy_source":"metered"},"rejection":null}');
INSERT INTO public.events VALUES (50, 'yard', 'bkg_284814c7cf42451ab204f29dae08d7c8', 'desk', '2027-01-12 08:50:00', '{"type":"status_changed","at":"2027-01-12T09:50:00+01:00","station_id":"yard","booking_id":"bkg_284814c7cf42451ab204f29dae08d7c8","reference":"yard-metered","status":"charging","previous_status":"confirmed","cause":"The car started charging.","urgent":false,"session":{"reference":"yard-metered","booking_id":"bkg_284814c7cf42451ab204f29dae08d7c8","charger_id":"A","hold_from":"2027-01-12T09:50:00+01:00","hold_until":"2027-01-12T10:30:00+01:00","last_start":"2027-01-12T09:50:00+01:00","start":"2027-01-12T09:50:00+01:00","end":"2027-01-12T10:30:00+01:00","energy_kwh":40.0,"peak_kw":60.0,"cost":12.0,"expected_cost":12.0,"price":20.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},"rejection":null}');
INSERT INTO public.events VALUES (54, 'yard', 'bkg_c1093955651f4e07aeb75bafc470c709', 'desk', '2027-01-12 09:10:00', '{"type":"status_changed","at":"2027-01-12T10:10:00+01:00","station_id":"yard","booking_id":"bkg_c1093955651f4e07aeb75bafc470c709","reference":"yard-second","status":"arrived","previous_status":"confirmed","cause":"The car arrived.","urgent":false,"session":{"reference":"yard-second","booking_id":"bkg_c1093955651f4e07aeb75bafc470c709","charger_id":"B","hold_from":"2027-01-12T10:40:00+01:00","hold_until":"2027-01-12T11:10:00+01:00","last_start":"2027-01-12T10:40:00+01:00","start":"2027-01-12T10:40:00+01:00","end":"2027-01-12T11:10:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":9.0,"expected_cost":9.0,"price":15.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},"rejection":null}');
INSERT INTO public.events VALUES (19, 's', 'bkg_ec252ead3f89495493aa946a44b167dd', 'desk', '2027-01-11 11:00:00', '{"type":"status_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_ec252ead3f89495493aa946a44b167dd","reference":"cancelled","status":"cancelled","previous_status":"confirmed","cause":"The booking was cancelled.","urgent":false,"session":null,"rejection":null}');
INSERT INTO public.events VALUES (21, 's', 'bkg_2358b5fed73e451095ae7d8d20c148e8', 'desk', '2027-01-11 11:00:00', '{"type":"hold_changed","at":"2027-01-11T12:00:00+01:00","station_id":"s","booking_id":"bkg_2358b5fed73e451095ae7d8d20c148e8","reference":"displaced","status":"confirmed","previous_status":"confirmed","cause":"Charger B is out of order.","urgent":false,"session":{"reference":"displaced","booking_id":"bkg_2358b5fed73e451095ae7d8d20c148e8","charger_id":"C","hold_from":"2027-01-12T19:00:00+01:00","hold_until":"2027-01-12T19:30:00+01:00","last_start":"2027-01-12T19:00:00+01:00","start":"2027-01-12T19:00:00+01:00","end":"2027-01-12T19:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},"rejection":null}');
INSERT INTO public.events VALUES (28, 's', 'bkg_b103de9417374d0987ce3bd1d201fbd4', 'desk', '2027-01-12 08:50:00', '{"type":"status_changed","at":"2027-01-12T09:50:00+01:00","station_id":"s","booking_id":"bkg_b103de9417374d0987ce3bd1d201fbd4","reference":"charging","status":"charging","previous_status":"confirmed","cause":"The car started charging.","urgent":false,"session":{"reference":"charging","booking_id":"bkg_b103de9417374d0987ce3bd1d201fbd4","charger_id":"A","hold_from":"2027-01-12T09:50:00+01:00","hold_until":"2027-01-12T10:50:00+01:00","last_start":"2027-01-12T09:50:00+01:00","start":"2027-01-12T09:50:00+01:00","end":"2027-01-12T10:50:00+01:00","energy_kwh":60.0,"peak_kw":60.0,"cost":30.0,"expected_cost":30.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},"rejection":null}');
INSERT INTO public.events VALUES (40, 'yard', 'bkg_c1093955651f4e07aeb75bafc470c709', 'desk', '2027-01-12 06:00:00', '{"type":"status_changed","at":"2027-01-12T07:00:00+01:00","station_id":"yard","booking_id":"bkg_c1093955651f4e07aeb75bafc470c709","reference":"yard-second","status":"pending","previous_status":null,"cause":"The booking was received.","urgent":false,"session":null,"rejection":null}');
INSERT INTO public.events VALUES (41, 'yard', 'bkg_c1093955651f4e07aeb75bafc470c709', 'desk', '2027-01-12 06:00:00', '{"type":"status_changed","at":"2027-01-12T07:00:00+01:00","station_id":"yard","booking_id":"bkg_c1093955651f4e07aeb75bafc470c709","reference":"yard-second","status":"confirmed","previous_status":"pending","cause":"It was given a share of the chargers.","urgent":false,"session":{"reference":"yard-second","booking_id":"bkg_c1093955651f4e07aeb75bafc470c709","charger_id":"B","hold_from":"2027-01-12T10:40:00+01:00","hold_until":"2027-01-12T11:10:00+01:00","last_start":"2027-01-12T10:40:00+01:00","start":"2027-01-12T10:40:00+01:00","end":"2027-01-12T11:10:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":9.0,"expected_cost":9.0,"price":15.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":false},"rejection":null}');
INSERT INTO public.events VALUES (42, 'yard', 'bkg_3d5aa19ec5c546aa96c5f619a2a4b90e', 'desk', '2027-01-12 06:00:00', '{"type":"status_changed","at":"2027-01-12T07:00:00+01:00","station_id":"yard","booking_id":"bkg_3d5aa19ec5c546aa96c5f619a2a4b90e","reference":"yard-awaited","status":"pending","previous_status":null,"cause":"The booking was received.","urgent":false,"session":null,"rejection":null}');
INSERT INTO public.events VALUES (43, 'yard', 'bkg_3d5aa19ec5c546aa96c5f619a2a4b90e', 'desk', '2027-01-12 06:00:00', '{"type":"status_changed","at":"2027-01-12T07:00:00+01:00","station_id":"yard","booking_id":"bkg_3d5aa19ec5c546aa96c5f619a2a4b90e","reference":"yard-awaited","status":"confirmed","previous_status":"pending","cause":"It was given a share of the chargers.","urgent":false,"session":{"reference":"yard-awaited","booking_id":"bkg_3d5aa19ec5c546aa96c5f619a2a4b90e","charger_id":"A","hold_from":"2027-01-12T14:00:00+01:00","hold_until":"2027-01-12T14:30:00+01:00","last_start":"2027-01-12T14:30:00+01:00","start":"2027-01-12T14:00:00+01:00","end":"2027-01-12T14:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":9.0,"expected_cost":9.0,"price":15.0,"wait_risk":0.0,"late_risk":0.001464,"provisional":false,"firm":false,"target_charger_id":"A"},"rejection":null}');
INSERT INTO public.events VALUES (23, 's', 'bkg_2bf71c95b85943bc99e0c463acab6ad2', 'desk', '2027-01-12 06:00:00', '{"type":"status_changed","at":"2027-01-12T07:00:00+01:00","station_id":"s","booking_id":"bkg_2bf71c95b85943bc99e0c463acab6ad2","reference":"no_show","status":"no_show","previous_status":"confirmed","cause":"The car did not come in time.","urgent":false,"session":null,"rejection":null}');
INSERT INTO public.events VALUES (24, 's', 'bkg_d178dd00091f4ec78633e4bd2857ff90', 'desk', '2027-01-12 06:00:00', '{"type":"status_changed","at":"2027-01-12T07:00:00+01:00","station_id":"s","booking_id":"bkg_d178dd00091f4ec78633e4bd2857ff90","reference":"completed","status":"arrived","previous_status":"confirmed","cause":"The car arrived.","urgent":false,"session":{"reference":"completed","booking_id":"bkg_d178dd00091f4ec78633e4bd2857ff90","charger_id":"A","hold_from":"2027-01-12T07:00:00+01:00","hold_until":"2027-01-12T07:30:00+01:00","last_start":"2027-01-12T07:00:00+01:00","start":"2027-01-12T07:00:00+01:00","end":"2027-01-12T07:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},"rejection":null}');
INSERT INTO public.events VALUES (26, 's', 'bkg_d178dd00091f4ec78633e4bd2857ff90', 'desk', '2027-01-12 06:30:00', '{"type":"overstay","at":"2027-01-12T07:30:00+01:00","station_id":"s","booking_id":"bkg_d178dd00091f4ec78633e4bd2857ff90","reference":"completed","status":"charging","previous_status":"charging","cause":"completed is still plugged in at charger A, though its hold ended at 07:30.","urgent":false,"session":{"reference":"completed","booking_id":"bkg_d178dd00091f4ec78633e4bd2857ff90","charger_id":"A","hold_from":"2027-01-12T07:00:00+01:00","hold_until":"2027-01-12T07:30:00+01:00","last_start":"2027-01-12T07:00:00+01:00","start":"2027-01-12T07:00:00+01:00","end":"2027-01-12T07:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},"rejection":null}');
INSERT INTO public.events VALUES (36, 'yard', 'bkg_0c3c03bd5bef4e26a956b8030d62433f', 'desk', '2027-01-12 06:00:00', '{"type":"status_changed","at":"2027-01-12T07:00:00+01:00","station_id":"yard","booking_id":"bkg_0c3c03bd5bef4e26a956b8030d62433f","reference":"yard-charging","status":"pending","previous_status":null,"cause":"The booking was received.","urgent":false,"session":null,"rejection":null}');
INSERT INTO public.events VALUES (37, 'yard', 'bkg_0c3c03bd5bef4e26a956b8030d62433f', 'desk', '2027-01-12 06:00:00', '{"type":"status_changed","at":"2027-01-12T07:00:00+01:00","station_id":"yard","booking_id":"bkg_0c3c03bd5bef4e26a956b8030d62433f","reference":"yard-charging","status":"confirmed","previous_status":"pending","cause":"It was given a share of the chargers.","urgent":false,"session":{"reference":"yard-charging","booking_id":"bkg_0c3c03bd5bef4e26a956b8030d62433f","charger_id":"B","hold_from":"2027-01-12T10:00:00+01:00","hold_until":"2027-01-12T10:40:00+01:00","last_start":"2027-01-12T10:30:00+01:00","start":"2027-01-12T10:00:00+01:00","end":"2027-01-12T10:40:00+01:00","energy_kwh":40.0,"peak_kw":60.0,"cost":12.0,"expected_cost":12.0,"price":20.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":false,"target_charger_id":"B"},"rejection":null}');
INSERT INTO public.events VALUES (49, 'yard', 'bkg_1802600cb52d4e24abe2fba70446480b', 'desk', '2027-01-12 08:30:00', '{"type":"status_changed","at":"2027-01-12T09:30:00+01:00","station_id":"yard","booking_id":"bkg_1802600cb52d4e24abe2fba70446480b","reference":"yard-moved","status":"completed","previous_status":"charging","cause":"The car finished.","urgent":false,"session":{"reference":"yard-moved","booking_id":"bkg_1802600cb52d4e24abe2fba70446480b","charger_id":"B","hold_from":"2027-01-12T09:10:00+01:00","hold_until":"2027-01-12T09:30:00+01:00","last_start":"2027-01-12T09:10:00+01:00","start":"2027-01-12T09:10:00+01:00","end":"2027-01-12T09:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":9.0,"expected_cost":9.0,"price":15.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true,"energy_source":"estimated","earlier":[{"charger_id":"A","start":"2027-01-12T09:00:00+01:00"}]},"rejection":null}');
INSERT INTO public.events VALUES (52, 'yard', 'bkg_0c3c03bd5bef4e26a956b8030d62433f', 'desk', '2027-01-12 09:00:00', '{"type":"status_changed","at":"2027-01-12T10:00:00+01:00","station_id":"yard","booking_id":"bkg_0c3c03bd5bef4e26a956b8030d62433f","reference":"yard-charging","status":"charging","previous_status":"arrived","cause":"The car started charging.","urgent":false,"session":{"reference":"yard-charging","booking_id":"bkg_0c3c03bd5bef4e26a956b8030d62433f","charger_id":"B","hold_from":"2027-01-12T10:00:00+01:00","hold_until":"2027-01-12T10:40:00+01:00","last_start":"2027-01-12T10:00:00+01:00","start":"2027-01-12T10:00:00+01:00","end":"2027-01-12T10:40:00+01:00","energy_kwh":40.0,"peak_kw":60.0,"cost":12.0,"expected_cost":12.0,"price":20.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},"rejection":null}');
INSERT INTO public.events VALUES (27, 's', 'bkg_d178dd00091f4ec78633e4bd2857ff90', 'desk', '2027-01-12 06:30:00', '{"type":"status_changed","at":"2027-01-12T07:30:00+01:00","station_id":"s","booking_id":"bkg_d178dd00091f4ec78633e4bd2857ff90","reference":"completed","status":"completed","previous_status":"charging","cause":"The car finished.","urgent":false,"session":{"reference":"completed","booking_id":"bkg_d178dd00091f4ec78633e4bd2857ff90","charger_id":"A","hold_from":"2027-01-12T07:00:00+01:00","hold_until":"2027-01-12T07:30:00+01:00","last_start":"2027-01-12T07:00:00+01:00","start":"2027-01-12T07:00:00+01:00","end":"2027-01-12T07:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true,"energy_source":"estimated"},"rejection":null}');
INSERT INTO public.events VALUES (44, 'yard', 'bkg_c0aa4bb4aea8425fa672aa984d9538a2', 'desk', '2027-01-12 07:00:00', '{"type":"status_changed","at":"2027-01-12T08:00:00+01:00","station_id":"yard","booking_id":"bkg_c0aa4bb4aea8425fa672aa984d9538a2","reference":"yard-done","status":"arrived","previous_status":"confirmed","cause":"The car arrived.","urgent":false,"session":{"reference":"yard-done","booking_id":"bkg_c0aa4bb4aea8425fa672aa984d9538a2","charger_id":"A","hold_from":"2027-01-12T08:00:00+01:00","hold_until":"2027-01-12T08:30:00+01:00","last_start":"2027-01-12T08:00:00+01:00","start":"2027-01-12T08:00:00+01:00","end":"2027-01-12T08:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":9.0,"expected_cost":9.0,"price":15.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},"rejection":null}');
INSERT INTO public.events VALUES (34, 'yard', 'bkg_284814c7cf42451ab204f29dae08d7c8', 'desk', '2027-01-12 06:00:00', '{"type":"status_changed","at":"2027-01-12T07:00:00+01:00","station_id":"yard","booking_id":"bkg_284814c7cf42451ab204f29dae08d7c8","reference":"yard-metered","status":"pending","previous_status":null,"cause":"The booking was received.","urgent":false,"session":null,"rejection":null}');
INSERT INTO public.events VALUES (35, 'yard', 'bkg_284814c7cf42451ab204f29dae08d7c8', 'desk', '2027-01-12 06:00:00', '{"type":"status_changed","at":"2027-01-12T07:00:00+01:00","station_id":"yard","booking_id":"bkg_284814c7cf42451ab204f29dae08d7c8","reference":"yard-metered","status":"confirmed","previous_status":"pending","cause":"It was given a share of the chargers.","urgent":false,"session":{"reference":"yard-metered","booking_id":"bkg_284814c7cf42451ab204f29dae08d7c8","charger_id":"A","hold_from":"2027-01-12T09:50:00+01:00","hold_until":"2027-01-12T10:30:00+01:00","last_start":"2027-01-12T10:20:00+01:00","start":"2027-01-12T09:50:00+01:00","end":"2027-01-12T10:30:00+01:00","energy_kwh":40.0,"peak_kw":60.0,"cost":12.0,"expected_cost":12.0,"price":20.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":false,"target_charger_id":"A"},"rejection":null}');
INSERT INTO public.events VALUES (48, 'yard', 'bkg_1802600cb52d4e24abe2fba70446480b', 'desk', '2027-01-12 08:10:00', '{"type":"hold_changed","at":"2027-01-12T09:10:00+01:00","station_id":"yard","booking_id":"bkg_1802600cb52d4e24abe2fba70446480b","reference":"yard-moved","status":"charging","previous_status":"charging","cause":"The car was moved to charger B.","urgent":false,"session":{"reference":"yard-moved","booking_id":"bkg_1802600cb52d4e24abe2fba70446480b","charger_id":"B","hold_from":"2027-01-12T09:10:00+01:00","hold_until":"2027-01-12T09:30:00+01:00","last_start":"2027-01-12T09:10:00+01:00","start":"2027-01-12T09:10:00+01:00","end":"2027-01-12T09:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":9.0,"expected_cost":9.0,"price":15.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true,"earlier":[{"charger_id":"A","start":"2027-01-12T09:00:00+01:00"}]},"rejection":null}');
INSERT INTO public.events VALUES (51, 'yard', 'bkg_0c3c03bd5bef4e26a956b8030d62433f', 'desk', '2027-01-12 09:00:00', '{"type":"status_changed","at":"2027-01-12T10:00:00+01:00","station_id":"yard","booking_id":"bkg_0c3c03bd5bef4e26a956b8030d62433f","reference":"yard-charging","status":"arrived","previous_status":"confirmed","cause":"The car arrived.","urgent":false,"session":{"reference":"yard-charging","booking_id":"bkg_0c3c03bd5bef4e26a956b8030d62433f","charger_id":"B","hold_from":"2027-01-12T10:00:00+01:00","hold_until":"2027-01-12T10:40:00+01:00","last_start":"2027-01-12T10:00:00+01:00","start":"2027-01-12T10:00:00+01:00","end":"2027-01-12T10:40:00+01:00","energy_kwh":40.0,"peak_kw":60.0,"cost":12.0,"expected_cost":12.0,"price":20.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},"rejection":null}');
INSERT INTO public.events VALUES (38, 'yard', 'bkg_b465e40b978e40fe80f0c250376b2da9', 'desk', '2027-01-12 06:00:00', '{"type":"status_changed","at":"2027-01-12T07:00:00+01:00","station_id":"yard","booking_id":"bkg_b465e40b978e40fe80f0c250376b2da9","reference":"yard-first","status":"pending","previous_status":null,"cause":"The booking was received.","urgent":false,"session":null,"rejection":null}');
INSERT INTO public.events VALUES (39, 'yard', 'bkg_b465e40b978e40fe80f0c250376b2da9', 'desk', '2027-01-12 06:00:00', '{"type":"status_changed","at":"2027-01-12T07:00:00+01:00","station_id":"yard","booking_id":"bkg_b465e40b978e40fe80f0c250376b2da9","reference":"yard-first","status":"confirmed","previous_status":"pending","cause":"It was given a share of the chargers.","urgent":false,"session":{"reference":"yard-first","booking_id":"bkg_b465e40b978e40fe80f0c250376b2da9","charger_id":"A","hold_from":"2027-01-12T10:30:00+01:00","hold_until":"2027-01-12T11:00:00+01:00","last_start":"2027-01-12T10:35:00+01:00","start":"2027-01-12T10:30:00+01:00","end":"2027-01-12T11:00:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":9.0,"expected_cost":9.0,"price":15.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":false},"rejection":null}');
INSERT INTO public.events VALUES (45, 'yard', 'bkg_c0aa4bb4aea8425fa672aa984d9538a2', 'desk', '2027-01-12 07:00:00', '{"type":"status_changed","at":"2027-01-12T08:00:00+01:00","station_id":"yard","booking_id":"bkg_c0aa4bb4aea8425fa672aa984d9538a2","reference":"yard-done","status":"charging","previous_status":"arrived","cause":"The car started charging.","urgent":false,"session":{"reference":"yard-done","booking_id":"bkg_c0aa4bb4aea8425fa672aa984d9538a2","charger_id":"A","hold_from":"2027-01-12T08:00:00+01:00","hold_until":"2027-01-12T08:30:00+01:00","last_start":"2027-01-12T08:00:00+01:00","start":"2027-01-12T08:00:00+01:00","end":"2027-01-12T08:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":9.0,"expected_cost":9.0,"price":15.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},"rejection":null}');
INSERT INTO public.events VALUES (53, 'yard', 'bkg_b465e40b978e40fe80f0c250376b2da9', 'desk', '2027-01-12 09:05:00', '{"type":"status_changed","at":"2027-01-12T10:05:00+01:00","station_id":"yard","booking_id":"bkg_b465e40b978e40fe80f0c250376b2da9","reference":"yard-first","status":"arrived","previous_status":"confirmed","cause":"The car arrived.","urgent":false,"session":{"reference":"yard-first","booking_id":"bkg_b465e40b978e40fe80f0c250376b2da9","charger_id":"A","hold_from":"2027-01-12T10:30:00+01:00","hold_until":"2027-01-12T11:00:00+01:00","last_start":"2027-01-12T10:30:00+01:00","start":"2027-01-12T10:30:00+01:00","end":"2027-01-12T11:00:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":9.0,"expected_cost":9.0,"price":15.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},"rejection":null}');
INSERT INTO public.events VALUES (55, 's', 'bkg_42af542009e04514bfd89e5b7dbb4e86', 'parkapp', '2027-01-12 09:10:00', '{"type":"status_changed","at":"2027-01-12T10:10:00+01:00","station_id":"s","booking_id":"bkg_42af542009e04514bfd89e5b7dbb4e86","reference":"pending","status":"pending","previous_status":null,"cause":"The booking was received.","urgent":false,"session":null,"rejection":null}');
INSERT INTO public.feed VALUES (1, 55);
INSERT INTO public.jobs VALUES (1, 'job_0c265d7dd7af49318c009e54a356288b', 'plan', 's', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"The station was made."}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', '{"served":0,"served_bound":0,"cost":0.0,"cost_bound":0.0}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":0,"served_bound":0,"cost":0.0,"expected_cost":0.0,"demand_cost":0.0,"cost_bound":0.0,"solve_seconds":0.0124,"sessions":[],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (2, 'job_b0a0042d0f514a50a607d0ce575321a8', 'plan', 's', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"A charger''s calendar was changed."}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', '{"served":0,"served_bound":0,"cost":0.0,"cost_bound":0.0}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":0,"served_bound":0,"cost":0.0,"expected_cost":0.0,"demand_cost":0.0,"cost_bound":0.0,"solve_seconds":0.0083,"sessions":[],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (3, 'job_5692f4fabd284f72990f2d856f36115c', 'plan', 's', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"A charger''s calendar was changed."}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', '{"served":0,"served_bound":0,"cost":0.0,"cost_bound":0.0}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":0,"served_bound":0,"cost":0.0,"expected_cost":0.0,"demand_cost":0.0,"cost_bound":0.0,"solve_seconds":0.0086,"sessions":[],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (4, 'job_ae69588cfd6b439db35deba404d5e29d', 'plan', 's', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"A charger''s calendar was changed."}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', '{"served":0,"served_bound":0,"cost":0.0,"cost_bound":0.0}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":0,"served_bound":0,"cost":0.0,"expected_cost":0.0,"demand_cost":0.0,"cost_bound":0.0,"solve_seconds":0.0073,"sessions":[],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (5, 'job_3b84e538061f463694a9bd7153078429', 'plan', 's', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"The prices were changed."}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', '{"served":0,"served_bound":0,"cost":0.0,"cost_bound":0.0}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":0,"served_bound":0,"cost":0.0,"expected_cost":0.0,"demand_cost":0.0,"cost_bound":0.0,"solve_seconds":0.0101,"sessions":[],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (6, 'job_bdb3a8cd3ea24bdc9bb2c24a2e0efb59', 'fit', 's', 'desk', '{}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', '{"served":1,"served_bound":1,"cost":6.0,"cost_bound":6.0}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":1,"served_bound":1,"cost":6.0,"expected_cost":6.0,"demand_cost":0.0,"cost_bound":6.0,"solve_seconds":0.0093,"sessions":[{"reference":"no_show","booking_id":"bkg_2bf71c95b85943bc99e0c463acab6ad2","charger_id":"A","hold_from":"2027-01-12T06:00:00+01:00","hold_until":"2027-01-12T06:30:00+01:00","last_start":"2027-01-12T06:00:00+01:00","start":"2027-01-12T06:00:00+01:00","end":"2027-01-12T06:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true}],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (7, 'job_9881ed81214140b89b87fffbf07623df', 'fit', 's', 'desk', '{}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', '{"served":1,"served_bound":1,"cost":6.0,"cost_bound":6.0}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":1,"served_bound":1,"cost":6.0,"expected_cost":6.0,"demand_cost":0.0,"cost_bound":6.0,"solve_seconds":0.0066,"sessions":[{"reference":"completed","booking_id":"bkg_d178dd00091f4ec78633e4bd2857ff90","charger_id":"A","hold_from":"2027-01-12T07:00:00+01:00","hold_until":"2027-01-12T07:30:00+01:00","last_start":"2027-01-12T07:00:00+01:00","start":"2027-01-12T07:00:00+01:00","end":"2027-01-12T07:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true}],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (8, 'job_05e59272f346466c8ccaf11639b44726', 'fit', 's', 'desk', '{}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', '{"served":1,"served_bound":1,"cost":30.0,"cost_bound":30.0}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":1,"served_bound":1,"cost":30.0,"expected_cost":30.0,"demand_cost":0.0,"cost_bound":30.0,"solve_seconds":0.0065,"sessions":[{"reference":"charging","booking_id":"bkg_b103de9417374d0987ce3bd1d201fbd4","charger_id":"A","hold_from":"2027-01-12T09:50:00+01:00","hold_until":"2027-01-12T10:50:00+01:00","last_start":"2027-01-12T09:50:00+01:00","start":"2027-01-12T09:50:00+01:00","end":"2027-01-12T10:50:00+01:00","energy_kwh":60.0,"peak_kw":60.0,"cost":30.0,"expected_cost":30.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true}],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (9, 'job_378aa9445dde4bd3b4256455a9597756', 'fit', 's', 'desk', '{}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', '{"served":1,"served_bound":1,"cost":15.0,"cost_bound":15.0}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":1,"served_bound":1,"cost":15.0,"expected_cost":15.0,"demand_cost":0.0,"cost_bound":15.0,"solve_seconds":0.0065,"sessions":[{"reference":"arrived","booking_id":"bkg_fd078de17fb44f48a3143302ae38a7aa","charger_id":"B","hold_from":"2027-01-12T10:10:00+01:00","hold_until":"2027-01-12T10:40:00+01:00","last_start":"2027-01-12T10:10:00+01:00","start":"2027-01-12T10:10:00+01:00","end":"2027-01-12T10:40:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":15.0,"expected_cost":15.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true}],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (17, 'job_61a7c87ed5694954a985a754d9f58b97', 'plan', 's', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"Charger B is out of order."}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', '{"served":7,"served_bound":7,"cost":76.543767,"cost_bound":76.543767}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":7,"served_bound":7,"cost":77.1312,"expected_cost":76.543767,"demand_cost":0.0,"cost_bound":76.543767,"solve_seconds":0.034,"sessions":[{"reference":"no_show","booking_id":"bkg_2bf71c95b85943bc99e0c463acab6ad2","charger_id":"A","hold_from":"2027-01-12T06:00:00+01:00","hold_until":"2027-01-12T06:30:00+01:00","last_start":"2027-01-12T06:00:00+01:00","start":"2027-01-12T06:00:00+01:00","end":"2027-01-12T06:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},{"reference":"completed","booking_id":"bkg_d178dd00091f4ec78633e4bd2857ff90","charger_id":"A","hold_from":"2027-01-12T07:00:00+01:00","hold_until":"2027-01-12T07:30:00+01:00","last_start":"2027-01-12T07:00:00+01:00","start":"2027-01-12T07:00:00+01:00","end":"2027-01-12T07:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},{"reference":"charging","booking_id":"bkg_b103de9417374d0987ce3bd1d201fbd4","charger_id":"A","hold_from":"2027-01-12T09:50:00+01:00","hold_until":"2027-01-12T10:50:00+01:00","last_start":"2027-01-12T09:50:00+01:00","start":"2027-01-12T09:50:00+01:00","end":"2027-01-12T10:50:00+01:00","energy_kwh":60.0,"peak_kw":60.0,"cost":30.0,"expected_cost":30.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},{"reference":"arrived","booking_id":"bkg_fd078de17fb44f48a3143302ae38a7aa","charger_id":"B","hold_from":"2027-01-12T10:10:00+01:00","hold_until":"2027-01-12T10:40:00+01:00","last_start":"2027-01-12T10:10:00+01:00","start":"2027-01-12T10:10:00+01:00","end":"2027-01-12T10:40:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":15.0,"expected_cost":15.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},{"reference":"displaced","booking_id":"bkg_2358b5fed73e451095ae7d8d20c148e8","charger_id":"C","hold_from":"2027-01-12T19:00:00+01:00","hold_until":"2027-01-12T19:30:00+01:00","last_start":"2027-01-12T19:00:00+01:00","start":"2027-01-12T19:00:00+01:00","end":"2027-01-12T19:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},{"reference":"confirmed","booking_id":"bkg_572c93475ef64da1936b5197a252687e","charger_id":"A","hold_from":"2027-01-12T16:00:00+01:00","hold_until":"2027-01-12T16:40:00+01:00","last_start":"2027-01-12T16:10:00+01:00","start":"2027-01-12T16:00:00+01:00","end":"2027-01-12T16:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.02275,"provisional":false,"firm":true},{"reference":"by-soc","booking_id":"bkg_1794d92523c048179c7e869ab1d785e4","charger_id":"A","hold_from":"2027-01-13T13:30:00+01:00","hold_until":"2027-01-13T15:00:00+01:00","last_start":"2027-01-13T14:20:00+01:00","start":"2027-01-13T14:00:00+01:00","end":"2027-01-13T14:38:24+01:00","energy_kwh":38.4,"peak_kw":60.0,"cost":8.1312,"expected_cost":7.543767,"price":null,"wait_risk":0.0,"late_risk":0.02275,"provisional":false,"firm":true}],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (10, 'job_9105f452edd543b6aafa5bd1e6242a0f', 'fit', 's', 'desk', '{}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', '{"served":1,"served_bound":1,"cost":6.0,"cost_bound":6.0}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":1,"served_bound":1,"cost":6.0,"expected_cost":6.0,"demand_cost":0.0,"cost_bound":6.0,"solve_seconds":0.0104,"sessions":[{"reference":"cancelled","booking_id":"bkg_ec252ead3f89495493aa946a44b167dd","charger_id":"A","hold_from":"2027-01-12T14:00:00+01:00","hold_until":"2027-01-12T14:30:00+01:00","last_start":"2027-01-12T14:00:00+01:00","start":"2027-01-12T14:00:00+01:00","end":"2027-01-12T14:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true}],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (20, 'job_2de8cc836ac24671966eb5d3317a69aa', 'compare', NULL, 'desk', '{"methods":["deterministic"],"sweep":null,"replay":{"samples":null,"seed":0,"distribution":"planned","spread_factor":1.0,"shift_minutes":0.0,"keep_bounds":true},"problem":{"seed":0,"scenario_count":100,"cluster_count":null,"cluster_weights":"size","scenarios":null,"station":{"timezone":"Europe/Berlin","slot_minutes":10,"site_limit_kw":null,"base_load_kw":0.0,"chargers":[{"id":"A","power_kw":60.0,"connectors":null,"efficiency":1.0}],"tariff":{"currency":"EUR","default_price":0.3,"bands":[],"surcharges":[],"tax_percent":0.0,"demand_charges":[]},"price_feed":null,"driver_price":null,"policy":{"method":"adaptive","billing":"metered","turnover_minutes":0.0,"taper_soc":80.0,"taper_ratio":0.5,"freeze_minutes":30.0,"no_show_minutes":null,"max_wait_minutes":30.0,"wait_risk":0.1,"late_risk":0.05,"arrival_std_minutes":10.0,"distribution":"normal","battery_kwh":100.0,"public_booking":false}},"calendars":{},"prices":[],"bookings":[{"reference":null,"vehicle":null,"id_tag":null,"expected_arrival":"2027-01-12T10:00:00+01:00","arrival_std_minutes":0.0,"distribution":null,"earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":0.0,"wait_risk":null,"late_risk":null,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}],"past_arrivals":[],"method":null,"time_limit_seconds":10.0}}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', NULL, '{"bookings":1,"currency":"EUR","setting":null,"rows":[{"method":"deterministic","value":null,"figures":{"status":"optimal","served":1,"expected_cost":9.0,"measured_cost":9.0,"demand_cost":0.0,"measured_demand_cost":0.0,"worst_wait_risk":0.0,"worst_late_risk":0.0,"held_hours":0.5,"solve_seconds":0.0032,"warnings":[]},"error":null}]}', NULL);
INSERT INTO public.jobs VALUES (22, 'job_c8027319c9984b5d8bd47eedd085b33a', 'fit', 's', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"Room was made for a displaced booking."}', 'succeeded', 1, '2027-01-12 06:00:00', '2027-01-12 09:10:00', '2027-01-12 09:10:00', '{"served":2,"served_bound":2,"cost":13.543767,"cost_bound":13.543767}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":2,"served_bound":2,"cost":14.1312,"expected_cost":13.543767,"demand_cost":0.0,"cost_bound":13.543767,"solve_seconds":0.0286,"sessions":[{"reference":"confirmed","booking_id":"bkg_572c93475ef64da1936b5197a252687e","charger_id":"A","hold_from":"2027-01-12T16:00:00+01:00","hold_until":"2027-01-12T16:40:00+01:00","last_start":"2027-01-12T16:10:00+01:00","start":"2027-01-12T16:00:00+01:00","end":"2027-01-12T16:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.02275,"provisional":false,"firm":true},{"reference":"by-soc","booking_id":"bkg_1794d92523c048179c7e869ab1d785e4","charger_id":"A","hold_from":"2027-01-13T13:30:00+01:00","hold_until":"2027-01-13T15:00:00+01:00","last_start":"2027-01-13T14:20:00+01:00","start":"2027-01-13T14:00:00+01:00","end":"2027-01-13T14:38:24+01:00","energy_kwh":38.4,"peak_kw":60.0,"cost":8.1312,"expected_cost":7.543767,"price":null,"wait_risk":0.0,"late_risk":0.02275,"provisional":false,"firm":true}],"rejected":[{"reference":"displaced","booking_id":"bkg_2358b5fed73e451095ae7d8d20c148e8","reason":"no_idle_window","detail":"The car needs 30 minutes; the longest idle stretch in reach is 0 minutes. Charger A is out of order from 18:30 to 20:00; charger B is out of order from 18:30 to 20:00; charger C is out of order from 18:30 to 20:00.","alternatives":["2027-01-12T18:00:00+01:00","2027-01-12T20:00:00+01:00","2027-01-12T17:50:00+01:00"]}],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (33, 'job_a8bda59e323348dfab9f6969ae8374f7', 'fit', 'yard', 'desk', '{}', 'succeeded', 1, '2027-01-12 06:00:00', '2027-01-12 06:00:00', '2027-01-12 06:00:00', '{"served":1,"served_bound":1,"cost":9.0,"cost_bound":9.0}', '{"status":"optimal","method":"shared","currency":"EUR","served":1,"served_bound":1,"cost":9.0,"expected_cost":9.0,"demand_cost":0.0,"cost_bound":9.0,"solve_seconds":0.0089,"sessions":[{"reference":"yard-first","booking_id":"bkg_b465e40b978e40fe80f0c250376b2da9","charger_id":"A","hold_from":"2027-01-12T10:30:00+01:00","hold_until":"2027-01-12T11:00:00+01:00","last_start":"2027-01-12T10:35:00+01:00","start":"2027-01-12T10:30:00+01:00","end":"2027-01-12T11:00:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":9.0,"expected_cost":9.0,"price":15.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":false}],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (11, 'job_bc0ddf4a2cab42739c64b2c91cb31484', 'fit', 's', 'desk', '{}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', '{"served":1,"served_bound":1,"cost":6.0,"cost_bound":6.0}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":1,"served_bound":1,"cost":6.0,"expected_cost":6.0,"demand_cost":0.0,"cost_bound":6.0,"solve_seconds":0.0067,"sessions":[{"reference":"displaced","booking_id":"bkg_2358b5fed73e451095ae7d8d20c148e8","charger_id":"A","hold_from":"2027-01-12T19:00:00+01:00","hold_until":"2027-01-12T19:30:00+01:00","last_start":"2027-01-12T19:00:00+01:00","start":"2027-01-12T19:00:00+01:00","end":"2027-01-12T19:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true}],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (12, 'job_4e4975a37be540769ab22fdfd75bf662', 'fit', 's', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"A new booking was planned."}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', '{"served":6,"served_bound":6,"cost":69.0,"cost_bound":69.0}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":6,"served_bound":6,"cost":69.0,"expected_cost":69.0,"demand_cost":0.0,"cost_bound":69.0,"solve_seconds":0.0366,"sessions":[{"reference":"no_show","booking_id":"bkg_2bf71c95b85943bc99e0c463acab6ad2","charger_id":"A","hold_from":"2027-01-12T06:00:00+01:00","hold_until":"2027-01-12T06:30:00+01:00","last_start":"2027-01-12T06:00:00+01:00","start":"2027-01-12T06:00:00+01:00","end":"2027-01-12T06:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},{"reference":"completed","booking_id":"bkg_d178dd00091f4ec78633e4bd2857ff90","charger_id":"A","hold_from":"2027-01-12T07:00:00+01:00","hold_until":"2027-01-12T07:30:00+01:00","last_start":"2027-01-12T07:00:00+01:00","start":"2027-01-12T07:00:00+01:00","end":"2027-01-12T07:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},{"reference":"charging","booking_id":"bkg_b103de9417374d0987ce3bd1d201fbd4","charger_id":"A","hold_from":"2027-01-12T09:50:00+01:00","hold_until":"2027-01-12T10:50:00+01:00","last_start":"2027-01-12T09:50:00+01:00","start":"2027-01-12T09:50:00+01:00","end":"2027-01-12T10:50:00+01:00","energy_kwh":60.0,"peak_kw":60.0,"cost":30.0,"expected_cost":30.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},{"reference":"arrived","booking_id":"bkg_fd078de17fb44f48a3143302ae38a7aa","charger_id":"B","hold_from":"2027-01-12T10:10:00+01:00","hold_until":"2027-01-12T10:40:00+01:00","last_start":"2027-01-12T10:10:00+01:00","start":"2027-01-12T10:10:00+01:00","end":"2027-01-12T10:40:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":15.0,"expected_cost":15.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},{"reference":"cancelled","booking_id":"bkg_ec252ead3f89495493aa946a44b167dd","charger_id":"A","hold_from":"2027-01-12T14:00:00+01:00","hold_until":"2027-01-12T14:30:00+01:00","last_start":"2027-01-12T14:00:00+01:00","start":"2027-01-12T14:00:00+01:00","end":"2027-01-12T14:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},{"reference":"displaced","booking_id":"bkg_2358b5fed73e451095ae7d8d20c148e8","charger_id":"A","hold_from":"2027-01-12T19:00:00+01:00","hold_until":"2027-01-12T19:30:00+01:00","last_start":"2027-01-12T19:00:00+01:00","start":"2027-01-12T19:00:00+01:00","end":"2027-01-12T19:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true}],"rejected":[{"reference":"rejected","booking_id":"bkg_6fab67bd9f514002b325a23293b80025","reason":"no_compatible_charger","detail":"The car needs at least 300 kW; the station has 60 kW with any connector.","alternatives":[]}],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (13, 'job_b0d3ace4a50d40ecba427d65af730e8b', 'fit', 's', 'parkapp', '{}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', '{"served":1,"served_bound":1,"cost":6.0,"cost_bound":6.0}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":1,"served_bound":1,"cost":6.0,"expected_cost":6.0,"demand_cost":0.0,"cost_bound":6.0,"solve_seconds":0.0074,"sessions":[{"reference":"confirmed","booking_id":"bkg_572c93475ef64da1936b5197a252687e","charger_id":"A","hold_from":"2027-01-12T16:00:00+01:00","hold_until":"2027-01-12T16:40:00+01:00","last_start":"2027-01-12T16:10:00+01:00","start":"2027-01-12T16:00:00+01:00","end":"2027-01-12T16:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.02275,"provisional":false,"firm":true}],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (14, 'job_cc2abdbd4e1f414889d384f65b601bec', 'fit', 's', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"A new booking was planned."}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', '{"served":8,"served_bound":8,"cost":82.543767,"cost_bound":82.543767}', '{"status":"optimal","method":"saa","currency":"EUR","served":8,"served_bound":8,"cost":83.1312,"expected_cost":82.543767,"demand_cost":0.0,"cost_bound":82.543767,"solve_seconds":0.0546,"sessions":[{"reference":"no_show","booking_id":"bkg_2bf71c95b85943bc99e0c463acab6ad2","charger_id":"A","hold_from":"2027-01-12T06:00:00+01:00","hold_until":"2027-01-12T06:30:00+01:00","last_start":"2027-01-12T06:00:00+01:00","start":"2027-01-12T06:00:00+01:00","end":"2027-01-12T06:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},{"reference":"completed","booking_id":"bkg_d178dd00091f4ec78633e4bd2857ff90","charger_id":"A","hold_from":"2027-01-12T07:00:00+01:00","hold_until":"2027-01-12T07:30:00+01:00","last_start":"2027-01-12T07:00:00+01:00","start":"2027-01-12T07:00:00+01:00","end":"2027-01-12T07:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},{"reference":"charging","booking_id":"bkg_b103de9417374d0987ce3bd1d201fbd4","charger_id":"A","hold_from":"2027-01-12T09:50:00+01:00","hold_until":"2027-01-12T10:50:00+01:00","last_start":"2027-01-12T09:50:00+01:00","start":"2027-01-12T09:50:00+01:00","end":"2027-01-12T10:50:00+01:00","energy_kwh":60.0,"peak_kw":60.0,"cost":30.0,"expected_cost":30.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},{"reference":"arrived","booking_id":"bkg_fd078de17fb44f48a3143302ae38a7aa","charger_id":"B","hold_from":"2027-01-12T10:10:00+01:00","hold_until":"2027-01-12T10:40:00+01:00","last_start":"2027-01-12T10:10:00+01:00","start":"2027-01-12T10:10:00+01:00","end":"2027-01-12T10:40:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":15.0,"expected_cost":15.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},{"reference":"cancelled","booking_id":"bkg_ec252ead3f89495493aa946a44b167dd","charger_id":"A","hold_from":"2027-01-12T14:00:00+01:00","hold_until":"2027-01-12T14:30:00+01:00","last_start":"2027-01-12T14:00:00+01:00","start":"2027-01-12T14:00:00+01:00","end":"2027-01-12T14:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},{"reference":"displaced","booking_id":"bkg_2358b5fed73e451095ae7d8d20c148e8","charger_id":"A","hold_from":"2027-01-12T19:00:00+01:00","hold_until":"2027-01-12T19:30:00+01:00","last_start":"2027-01-12T19:00:00+01:00","start":"2027-01-12T19:00:00+01:00","end":"2027-01-12T19:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},{"reference":"confirmed","booking_id":"bkg_572c93475ef64da1936b5197a252687e","charger_id":"A","hold_from":"2027-01-12T16:00:00+01:00","hold_until":"2027-01-12T16:40:00+01:00","last_start":"2027-01-12T16:10:00+01:00","start":"2027-01-12T16:00:00+01:00","end":"2027-01-12T16:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.02275,"provisional":false,"firm":true},{"reference":"by-soc","booking_id":"bkg_1794d92523c048179c7e869ab1d785e4","charger_id":"A","hold_from":"2027-01-13T13:30:00+01:00","hold_until":"2027-01-13T15:00:00+01:00","last_start":"2027-01-13T14:20:00+01:00","start":"2027-01-13T14:00:00+01:00","end":"2027-01-13T14:38:24+01:00","energy_kwh":38.4,"peak_kw":60.0,"cost":8.1312,"expected_cost":7.543767,"price":null,"wait_risk":0.0,"late_risk":0.02275,"provisional":false,"firm":true}],"rejected":[],"warnings":[],"scenario_model":{"status":"optimal","cost":80.105545,"bound":80.105545,"gap":0.0,"scenarios":100}}', NULL);
INSERT INTO public.jobs VALUES (23, 'job_accf77348db042948ee22d01aae510fa', 'fit', 's', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"Room was made for a displaced booking."}', 'succeeded', 1, '2027-01-12 06:00:00', '2027-01-12 09:10:00', '2027-01-12 09:10:00', '{"served":2,"served_bound":2,"cost":13.543767,"cost_bound":13.543767}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":2,"served_bound":2,"cost":14.1312,"expected_cost":13.543767,"demand_cost":0.0,"cost_bound":13.543767,"solve_seconds":0.0502,"sessions":[{"reference":"confirmed","booking_id":"bkg_572c93475ef64da1936b5197a252687e","charger_id":"A","hold_from":"2027-01-12T16:00:00+01:00","hold_until":"2027-01-12T16:40:00+01:00","last_start":"2027-01-12T16:10:00+01:00","start":"2027-01-12T16:00:00+01:00","end":"2027-01-12T16:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.02275,"provisional":false,"firm":true},{"reference":"by-soc","booking_id":"bkg_1794d92523c048179c7e869ab1d785e4","charger_id":"A","hold_from":"2027-01-13T13:30:00+01:00","hold_until":"2027-01-13T15:00:00+01:00","last_start":"2027-01-13T14:20:00+01:00","start":"2027-01-13T14:00:00+01:00","end":"2027-01-13T14:38:24+01:00","energy_kwh":38.4,"peak_kw":60.0,"cost":8.1312,"expected_cost":7.543767,"price":null,"wait_risk":0.0,"late_risk":0.02275,"provisional":false,"firm":true}],"rejected":[{"reference":"displaced","booking_id":"bkg_2358b5fed73e451095ae7d8d20c148e8","reason":"no_idle_window","detail":"The car needs 30 minutes; the longest idle stretch in reach is 0 minutes. Charger A is out of order from 18:30 to 20:00; charger B is out of order from 18:30 to 20:00; charger C is out of order from 18:30 to 20:00.","alternatives":["2027-01-12T18:00:00+01:00","2027-01-12T20:00:00+01:00","2027-01-12T17:50:00+01:00"]}],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (29, 'job_19171101b2fe4d5da7edadae76bdae8a', 'fit', 'yard', 'desk', '{}', 'succeeded', 1, '2027-01-12 06:00:00', '2027-01-12 06:00:00', '2027-01-12 06:00:00', '{"served":1,"served_bound":1,"cost":9.0,"cost_bound":9.0}', '{"status":"optimal","method":"shared","currency":"EUR","served":1,"served_bound":1,"cost":9.0,"expected_cost":9.0,"demand_cost":0.0,"cost_bound":9.0,"solve_seconds":0.0089,"sessions":[{"reference":"yard-done","booking_id":"bkg_c0aa4bb4aea8425fa672aa984d9538a2","charger_id":"A","hold_from":"2027-01-12T08:00:00+01:00","hold_until":"2027-01-12T08:30:00+01:00","last_start":"2027-01-12T08:30:00+01:00","start":"2027-01-12T08:00:00+01:00","end":"2027-01-12T08:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":9.0,"expected_cost":9.0,"price":15.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":false,"target_charger_id":"A"}],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (30, 'job_a9d65a16e0224f22bdfe923170bf6a30', 'fit', 'yard', 'desk', '{}', 'succeeded', 1, '2027-01-12 06:00:00', '2027-01-12 06:00:00', '2027-01-12 06:00:00', '{"served":1,"served_bound":1,"cost":9.0,"cost_bound":9.0}', '{"status":"optimal","method":"shared","currency":"EUR","served":1,"served_bound":1,"cost":9.0,"expected_cost":9.0,"demand_cost":0.0,"cost_bound":9.0,"solve_seconds":0.0077,"sessions":[{"reference":"yard-moved","booking_id":"bkg_1802600cb52d4e24abe2fba70446480b","charger_id":"A","hold_from":"2027-01-12T09:00:00+01:00","hold_until":"2027-01-12T09:30:00+01:00","last_start":"2027-01-12T09:30:00+01:00","start":"2027-01-12T09:00:00+01:00","end":"2027-01-12T09:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":9.0,"expected_cost":9.0,"price":15.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":false,"target_charger_id":"A"}],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (15, 'job_ee5e250be76a4e5f8efa4a69ca63b1ad', 'fit', 's', 'desk', '{}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', '{"served":0,"served_bound":0,"cost":0.0,"cost_bound":0.0}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":0,"served_bound":0,"cost":0.0,"expected_cost":0.0,"demand_cost":0.0,"cost_bound":0.0,"solve_seconds":0.0,"sessions":[],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (25, 'job_8a12571e7b3146e38401f50d818d6476', 'fit', 's', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"Room was made for a displaced booking."}', 'succeeded', 1, '2027-01-12 08:50:00', '2027-01-12 09:10:00', '2027-01-12 09:10:00', '{"served":2,"served_bound":2,"cost":13.543767,"cost_bound":13.543767}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":2,"served_bound":2,"cost":14.1312,"expected_cost":13.543767,"demand_cost":0.0,"cost_bound":13.543767,"solve_seconds":0.0303,"sessions":[{"reference":"confirmed","booking_id":"bkg_572c93475ef64da1936b5197a252687e","charger_id":"A","hold_from":"2027-01-12T16:00:00+01:00","hold_until":"2027-01-12T16:40:00+01:00","last_start":"2027-01-12T16:10:00+01:00","start":"2027-01-12T16:00:00+01:00","end":"2027-01-12T16:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.02275,"provisional":false,"firm":true},{"reference":"by-soc","booking_id":"bkg_1794d92523c048179c7e869ab1d785e4","charger_id":"A","hold_from":"2027-01-13T13:30:00+01:00","hold_until":"2027-01-13T15:00:00+01:00","last_start":"2027-01-13T14:20:00+01:00","start":"2027-01-13T14:00:00+01:00","end":"2027-01-13T14:38:24+01:00","energy_kwh":38.4,"peak_kw":60.0,"cost":8.1312,"expected_cost":7.543767,"price":null,"wait_risk":0.0,"late_risk":0.02275,"provisional":false,"firm":true}],"rejected":[{"reference":"displaced","booking_id":"bkg_2358b5fed73e451095ae7d8d20c148e8","reason":"no_idle_window","detail":"The car needs 30 minutes; the longest idle stretch in reach is 0 minutes. Charger A is out of order from 18:30 to 20:00; charger B is out of order from 18:30 to 20:00; charger C is out of order from 18:30 to 20:00.","alternatives":["2027-01-12T18:00:00+01:00","2027-01-12T20:00:00+01:00","2027-01-12T17:50:00+01:00"]}],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (27, 'job_1a339eee1e004ddd96456fbac1e36b01', 'plan', 's', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"The station was planned again."}', 'succeeded', 1, '2027-01-12 09:10:00', '2027-01-12 09:10:00', '2027-01-12 09:10:00', '{"served":2,"served_bound":2,"cost":13.543767,"cost_bound":13.543767}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":2,"served_bound":2,"cost":14.1312,"expected_cost":13.543767,"demand_cost":0.0,"cost_bound":13.543767,"solve_seconds":0.0243,"sessions":[{"reference":"confirmed","booking_id":"bkg_572c93475ef64da1936b5197a252687e","charger_id":"A","hold_from":"2027-01-12T16:00:00+01:00","hold_until":"2027-01-12T16:40:00+01:00","last_start":"2027-01-12T16:10:00+01:00","start":"2027-01-12T16:00:00+01:00","end":"2027-01-12T16:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.02275,"provisional":false,"firm":true},{"reference":"by-soc","booking_id":"bkg_1794d92523c048179c7e869ab1d785e4","charger_id":"A","hold_from":"2027-01-13T13:30:00+01:00","hold_until":"2027-01-13T15:00:00+01:00","last_start":"2027-01-13T14:20:00+01:00","start":"2027-01-13T14:00:00+01:00","end":"2027-01-13T14:38:24+01:00","energy_kwh":38.4,"peak_kw":60.0,"cost":8.1312,"expected_cost":7.543767,"price":null,"wait_risk":0.0,"late_risk":0.02275,"provisional":false,"firm":true}],"rejected":[{"reference":"displaced","booking_id":"bkg_2358b5fed73e451095ae7d8d20c148e8","reason":"no_idle_window","detail":"The car needs 30 minutes; the longest idle stretch in reach is 0 minutes. Charger A is out of order from 18:30 to 20:00; charger B is out of order from 18:30 to 20:00; charger C is out of order from 18:30 to 20:00.","alternatives":["2027-01-12T18:00:00+01:00","2027-01-12T20:00:00+01:00","2027-01-12T17:50:00+01:00"]}],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (34, 'job_a3c92abd676b4b0fbb1c8fd67b337317', 'fit', 'yard', 'desk', '{}', 'succeeded', 1, '2027-01-12 06:00:00', '2027-01-12 06:00:00', '2027-01-12 06:00:00', '{"served":1,"served_bound":1,"cost":9.0,"cost_bound":9.0}', '{"status":"optimal","method":"shared","currency":"EUR","served":1,"served_bound":1,"cost":9.0,"expected_cost":9.0,"demand_cost":0.0,"cost_bound":9.0,"solve_seconds":0.0083,"sessions":[{"reference":"yard-second","booking_id":"bkg_c1093955651f4e07aeb75bafc470c709","charger_id":"B","hold_from":"2027-01-12T10:40:00+01:00","hold_until":"2027-01-12T11:10:00+01:00","last_start":"2027-01-12T10:40:00+01:00","start":"2027-01-12T10:40:00+01:00","end":"2027-01-12T11:10:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":9.0,"expected_cost":9.0,"price":15.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":false}],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (16, 'job_cd9ce8ff185d420e8b43b2a2cbf36bd3', 'plan', 's', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"Charger A is out of order."}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', '{"served":7,"served_bound":7,"cost":76.543767,"cost_bound":76.543767}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":7,"served_bound":7,"cost":77.1312,"expected_cost":76.543767,"demand_cost":0.0,"cost_bound":76.543767,"solve_seconds":0.0312,"sessions":[{"reference":"no_show","booking_id":"bkg_2bf71c95b85943bc99e0c463acab6ad2","charger_id":"A","hold_from":"2027-01-12T06:00:00+01:00","hold_until":"2027-01-12T06:30:00+01:00","last_start":"2027-01-12T06:00:00+01:00","start":"2027-01-12T06:00:00+01:00","end":"2027-01-12T06:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},{"reference":"completed","booking_id":"bkg_d178dd00091f4ec78633e4bd2857ff90","charger_id":"A","hold_from":"2027-01-12T07:00:00+01:00","hold_until":"2027-01-12T07:30:00+01:00","last_start":"2027-01-12T07:00:00+01:00","start":"2027-01-12T07:00:00+01:00","end":"2027-01-12T07:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},{"reference":"charging","booking_id":"bkg_b103de9417374d0987ce3bd1d201fbd4","charger_id":"A","hold_from":"2027-01-12T09:50:00+01:00","hold_until":"2027-01-12T10:50:00+01:00","last_start":"2027-01-12T09:50:00+01:00","start":"2027-01-12T09:50:00+01:00","end":"2027-01-12T10:50:00+01:00","energy_kwh":60.0,"peak_kw":60.0,"cost":30.0,"expected_cost":30.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},{"reference":"arrived","booking_id":"bkg_fd078de17fb44f48a3143302ae38a7aa","charger_id":"B","hold_from":"2027-01-12T10:10:00+01:00","hold_until":"2027-01-12T10:40:00+01:00","last_start":"2027-01-12T10:10:00+01:00","start":"2027-01-12T10:10:00+01:00","end":"2027-01-12T10:40:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":15.0,"expected_cost":15.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},{"reference":"displaced","booking_id":"bkg_2358b5fed73e451095ae7d8d20c148e8","charger_id":"B","hold_from":"2027-01-12T19:00:00+01:00","hold_until":"2027-01-12T19:30:00+01:00","last_start":"2027-01-12T19:00:00+01:00","start":"2027-01-12T19:00:00+01:00","end":"2027-01-12T19:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},{"reference":"confirmed","booking_id":"bkg_572c93475ef64da1936b5197a252687e","charger_id":"A","hold_from":"2027-01-12T16:00:00+01:00","hold_until":"2027-01-12T16:40:00+01:00","last_start":"2027-01-12T16:10:00+01:00","start":"2027-01-12T16:00:00+01:00","end":"2027-01-12T16:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.02275,"provisional":false,"firm":true},{"reference":"by-soc","booking_id":"bkg_1794d92523c048179c7e869ab1d785e4","charger_id":"A","hold_from":"2027-01-13T13:30:00+01:00","hold_until":"2027-01-13T15:00:00+01:00","last_start":"2027-01-13T14:20:00+01:00","start":"2027-01-13T14:00:00+01:00","end":"2027-01-13T14:38:24+01:00","energy_kwh":38.4,"peak_kw":60.0,"cost":8.1312,"expected_cost":7.543767,"price":null,"wait_risk":0.0,"late_risk":0.02275,"provisional":false,"firm":true}],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (18, 'job_ac82bc898b304e85b0d69035305cfc0d', 'plan', 's', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"Charger C is out of order."}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', '{"served":6,"served_bound":6,"cost":70.543767,"cost_bound":70.543767}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":6,"served_bound":6,"cost":71.1312,"expected_cost":70.543767,"demand_cost":0.0,"cost_bound":70.543767,"solve_seconds":0.0297,"sessions":[{"reference":"no_show","booking_id":"bkg_2bf71c95b85943bc99e0c463acab6ad2","charger_id":"A","hold_from":"2027-01-12T06:00:00+01:00","hold_until":"2027-01-12T06:30:00+01:00","last_start":"2027-01-12T06:00:00+01:00","start":"2027-01-12T06:00:00+01:00","end":"2027-01-12T06:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},{"reference":"completed","booking_id":"bkg_d178dd00091f4ec78633e4bd2857ff90","charger_id":"A","hold_from":"2027-01-12T07:00:00+01:00","hold_until":"2027-01-12T07:30:00+01:00","last_start":"2027-01-12T07:00:00+01:00","start":"2027-01-12T07:00:00+01:00","end":"2027-01-12T07:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},{"reference":"charging","booking_id":"bkg_b103de9417374d0987ce3bd1d201fbd4","charger_id":"A","hold_from":"2027-01-12T09:50:00+01:00","hold_until":"2027-01-12T10:50:00+01:00","last_start":"2027-01-12T09:50:00+01:00","start":"2027-01-12T09:50:00+01:00","end":"2027-01-12T10:50:00+01:00","energy_kwh":60.0,"peak_kw":60.0,"cost":30.0,"expected_cost":30.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},{"reference":"arrived","booking_id":"bkg_fd078de17fb44f48a3143302ae38a7aa","charger_id":"B","hold_from":"2027-01-12T10:10:00+01:00","hold_until":"2027-01-12T10:40:00+01:00","last_start":"2027-01-12T10:10:00+01:00","start":"2027-01-12T10:10:00+01:00","end":"2027-01-12T10:40:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":15.0,"expected_cost":15.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true},{"reference":"confirmed","booking_id":"bkg_572c93475ef64da1936b5197a252687e","charger_id":"A","hold_from":"2027-01-12T16:00:00+01:00","hold_until":"2027-01-12T16:40:00+01:00","last_start":"2027-01-12T16:10:00+01:00","start":"2027-01-12T16:00:00+01:00","end":"2027-01-12T16:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.02275,"provisional":false,"firm":true},{"reference":"by-soc","booking_id":"bkg_1794d92523c048179c7e869ab1d785e4","charger_id":"A","hold_from":"2027-01-13T13:30:00+01:00","hold_until":"2027-01-13T15:00:00+01:00","last_start":"2027-01-13T14:20:00+01:00","start":"2027-01-13T14:00:00+01:00","end":"2027-01-13T14:38:24+01:00","energy_kwh":38.4,"peak_kw":60.0,"cost":8.1312,"expected_cost":7.543767,"price":null,"wait_risk":0.0,"late_risk":0.02275,"provisional":false,"firm":true}],"rejected":[{"reference":"displaced","booking_id":"bkg_2358b5fed73e451095ae7d8d20c148e8","reason":"no_idle_window","detail":"The car needs 30 minutes; the longest idle stretch in reach is 0 minutes. Charger A is out of order from 18:30 to 20:00; charger B is out of order from 18:30 to 20:00; charger C is out of order from 18:30 to 20:00.","alternatives":["2027-01-12T18:00:00+01:00","2027-01-12T20:00:00+01:00","2027-01-12T17:50:00+01:00"]}],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (19, 'job_70d657e4aa71428c8929988b1327f8e7', 'solve', NULL, 'desk', '{"seed":0,"scenario_count":100,"cluster_count":null,"cluster_weights":"size","scenarios":null,"station":{"timezone":"Europe/Berlin","slot_minutes":10,"site_limit_kw":null,"base_load_kw":0.0,"chargers":[{"id":"A","power_kw":60.0,"connectors":null,"efficiency":1.0}],"tariff":{"currency":"EUR","default_price":0.3,"bands":[],"surcharges":[],"tax_percent":0.0,"demand_charges":[]},"price_feed":null,"driver_price":null,"policy":{"method":"adaptive","billing":"metered","turnover_minutes":0.0,"taper_soc":80.0,"taper_ratio":0.5,"freeze_minutes":30.0,"no_show_minutes":null,"max_wait_minutes":30.0,"wait_risk":0.1,"late_risk":0.05,"arrival_std_minutes":10.0,"distribution":"normal","battery_kwh":100.0,"public_booking":false}},"calendars":{},"prices":[],"bookings":[{"reference":null,"vehicle":null,"id_tag":null,"expected_arrival":"2027-01-12T10:00:00+01:00","arrival_std_minutes":0.0,"distribution":null,"earliest_arrival":null,"latest_arrival":null,"early_probability":null,"early_mean_minutes":null,"initial_soc":null,"target_soc":null,"battery_kwh":null,"curve":null,"energy_kwh":null,"duration_minutes":30.0,"max_wait_minutes":0.0,"wait_risk":null,"late_risk":null,"depart_by":null,"connector":null,"min_power_kw":null,"max_power_kw":null}],"past_arrivals":[],"method":null,"time_limit_seconds":10.0}', 'succeeded', 1, '2027-01-11 11:00:00', '2027-01-11 11:00:00', '2027-01-11 11:00:00', '{"served":1,"served_bound":1,"cost":9.0,"cost_bound":9.0}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":1,"served_bound":1,"cost":9.0,"expected_cost":9.0,"demand_cost":0.0,"cost_bound":9.0,"solve_seconds":0.0041,"sessions":[{"reference":null,"booking_id":null,"charger_id":"A","hold_from":"2027-01-12T10:00:00+01:00","hold_until":"2027-01-12T10:30:00+01:00","last_start":"2027-01-12T10:00:00+01:00","start":"2027-01-12T10:00:00+01:00","end":"2027-01-12T10:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":9.0,"expected_cost":9.0,"price":null,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":true}],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (24, 'job_e97765bd634c4eac86a1e8363fedf7d6', 'fit', 's', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"Room was made for a displaced booking."}', 'succeeded', 1, '2027-01-12 06:30:00', '2027-01-12 09:10:00', '2027-01-12 09:10:00', '{"served":2,"served_bound":2,"cost":13.543767,"cost_bound":13.543767}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":2,"served_bound":2,"cost":14.1312,"expected_cost":13.543767,"demand_cost":0.0,"cost_bound":13.543767,"solve_seconds":0.026,"sessions":[{"reference":"confirmed","booking_id":"bkg_572c93475ef64da1936b5197a252687e","charger_id":"A","hold_from":"2027-01-12T16:00:00+01:00","hold_until":"2027-01-12T16:40:00+01:00","last_start":"2027-01-12T16:10:00+01:00","start":"2027-01-12T16:00:00+01:00","end":"2027-01-12T16:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.02275,"provisional":false,"firm":true},{"reference":"by-soc","booking_id":"bkg_1794d92523c048179c7e869ab1d785e4","charger_id":"A","hold_from":"2027-01-13T13:30:00+01:00","hold_until":"2027-01-13T15:00:00+01:00","last_start":"2027-01-13T14:20:00+01:00","start":"2027-01-13T14:00:00+01:00","end":"2027-01-13T14:38:24+01:00","energy_kwh":38.4,"peak_kw":60.0,"cost":8.1312,"expected_cost":7.543767,"price":null,"wait_risk":0.0,"late_risk":0.02275,"provisional":false,"firm":true}],"rejected":[{"reference":"displaced","booking_id":"bkg_2358b5fed73e451095ae7d8d20c148e8","reason":"no_idle_window","detail":"The car needs 30 minutes; the longest idle stretch in reach is 0 minutes. Charger A is out of order from 18:30 to 20:00; charger B is out of order from 18:30 to 20:00; charger C is out of order from 18:30 to 20:00.","alternatives":["2027-01-12T18:00:00+01:00","2027-01-12T20:00:00+01:00","2027-01-12T17:50:00+01:00"]}],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (28, 'job_ef70de6cf019461f83470c675584a513', 'plan', 'yard', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"The station was made."}', 'succeeded', 1, '2027-01-12 06:00:00', '2027-01-12 06:00:00', '2027-01-12 06:00:00', '{"served":0,"served_bound":0,"cost":0.0,"cost_bound":0.0}', '{"status":"optimal","method":"shared","currency":"EUR","served":0,"served_bound":0,"cost":0.0,"expected_cost":0.0,"demand_cost":0.0,"cost_bound":0.0,"solve_seconds":0.0069,"sessions":[],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (31, 'job_a9bb3520a3a44b9282bdfda00de56b8b', 'fit', 'yard', 'desk', '{}', 'succeeded', 1, '2027-01-12 06:00:00', '2027-01-12 06:00:00', '2027-01-12 06:00:00', '{"served":1,"served_bound":1,"cost":12.0,"cost_bound":12.0}', '{"status":"optimal","method":"shared","currency":"EUR","served":1,"served_bound":1,"cost":12.0,"expected_cost":12.0,"demand_cost":0.0,"cost_bound":12.0,"solve_seconds":0.008,"sessions":[{"reference":"yard-metered","booking_id":"bkg_284814c7cf42451ab204f29dae08d7c8","charger_id":"A","hold_from":"2027-01-12T09:50:00+01:00","hold_until":"2027-01-12T10:30:00+01:00","last_start":"2027-01-12T10:20:00+01:00","start":"2027-01-12T09:50:00+01:00","end":"2027-01-12T10:30:00+01:00","energy_kwh":40.0,"peak_kw":60.0,"cost":12.0,"expected_cost":12.0,"price":20.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":false,"target_charger_id":"A"}],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (21, 'job_c218918fe496485abb5289877c34d44b', 'fit', 's', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"Room was made for a displaced booking."}', 'succeeded', 1, '2027-01-12 06:00:00', '2027-01-12 06:00:00', '2027-01-12 09:10:00', '{"served":2,"served_bound":2,"cost":13.543767,"cost_bound":13.543767}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":2,"served_bound":2,"cost":14.1312,"expected_cost":13.543767,"demand_cost":0.0,"cost_bound":13.543767,"solve_seconds":0.223,"sessions":[{"reference":"confirmed","booking_id":"bkg_572c93475ef64da1936b5197a252687e","charger_id":"A","hold_from":"2027-01-12T16:00:00+01:00","hold_until":"2027-01-12T16:40:00+01:00","last_start":"2027-01-12T16:10:00+01:00","start":"2027-01-12T16:00:00+01:00","end":"2027-01-12T16:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.02275,"provisional":false,"firm":true},{"reference":"by-soc","booking_id":"bkg_1794d92523c048179c7e869ab1d785e4","charger_id":"A","hold_from":"2027-01-13T13:30:00+01:00","hold_until":"2027-01-13T15:00:00+01:00","last_start":"2027-01-13T14:20:00+01:00","start":"2027-01-13T14:00:00+01:00","end":"2027-01-13T14:38:24+01:00","energy_kwh":38.4,"peak_kw":60.0,"cost":8.1312,"expected_cost":7.543767,"price":null,"wait_risk":0.0,"late_risk":0.02275,"provisional":false,"firm":true}],"rejected":[{"reference":"displaced","booking_id":"bkg_2358b5fed73e451095ae7d8d20c148e8","reason":"no_idle_window","detail":"The car needs 30 minutes; the longest idle stretch in reach is 0 minutes. Charger A is out of order from 18:30 to 20:00; charger B is out of order from 18:30 to 20:00; charger C is out of order from 18:30 to 20:00.","alternatives":["2027-01-12T18:00:00+01:00","2027-01-12T20:00:00+01:00","2027-01-12T17:50:00+01:00"]}],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (32, 'job_141ba5b104cd4f168a4c64a69e759b38', 'fit', 'yard', 'desk', '{}', 'succeeded', 1, '2027-01-12 06:00:00', '2027-01-12 06:00:00', '2027-01-12 06:00:00', '{"served":1,"served_bound":1,"cost":12.0,"cost_bound":12.0}', '{"status":"optimal","method":"shared","currency":"EUR","served":1,"served_bound":1,"cost":12.0,"expected_cost":12.0,"demand_cost":0.0,"cost_bound":12.0,"solve_seconds":0.008,"sessions":[{"reference":"yard-charging","booking_id":"bkg_0c3c03bd5bef4e26a956b8030d62433f","charger_id":"B","hold_from":"2027-01-12T10:00:00+01:00","hold_until":"2027-01-12T10:40:00+01:00","last_start":"2027-01-12T10:30:00+01:00","start":"2027-01-12T10:00:00+01:00","end":"2027-01-12T10:40:00+01:00","energy_kwh":40.0,"peak_kw":60.0,"cost":12.0,"expected_cost":12.0,"price":20.0,"wait_risk":0.0,"late_risk":0.0,"provisional":false,"firm":false,"target_charger_id":"B"}],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (26, 'job_f8d7d2c7c5454bfd91bbe1914ed8d30b', 'fit', 's', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"Room was made for a displaced booking."}', 'succeeded', 1, '2027-01-12 09:10:00', '2027-01-12 09:10:00', '2027-01-12 09:10:00', '{"served":2,"served_bound":2,"cost":13.543767,"cost_bound":13.543767}', '{"status":"optimal","method":"adaptive","currency":"EUR","served":2,"served_bound":2,"cost":14.1312,"expected_cost":13.543767,"demand_cost":0.0,"cost_bound":13.543767,"solve_seconds":0.0307,"sessions":[{"reference":"confirmed","booking_id":"bkg_572c93475ef64da1936b5197a252687e","charger_id":"A","hold_from":"2027-01-12T16:00:00+01:00","hold_until":"2027-01-12T16:40:00+01:00","last_start":"2027-01-12T16:10:00+01:00","start":"2027-01-12T16:00:00+01:00","end":"2027-01-12T16:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":6.0,"expected_cost":6.0,"price":null,"wait_risk":0.0,"late_risk":0.02275,"provisional":false,"firm":true},{"reference":"by-soc","booking_id":"bkg_1794d92523c048179c7e869ab1d785e4","charger_id":"A","hold_from":"2027-01-13T13:30:00+01:00","hold_until":"2027-01-13T15:00:00+01:00","last_start":"2027-01-13T14:20:00+01:00","start":"2027-01-13T14:00:00+01:00","end":"2027-01-13T14:38:24+01:00","energy_kwh":38.4,"peak_kw":60.0,"cost":8.1312,"expected_cost":7.543767,"price":null,"wait_risk":0.0,"late_risk":0.02275,"provisional":false,"firm":true}],"rejected":[{"reference":"displaced","booking_id":"bkg_2358b5fed73e451095ae7d8d20c148e8","reason":"no_idle_window","detail":"The car needs 30 minutes; the longest idle stretch in reach is 0 minutes. Charger A is out of order from 18:30 to 20:00; charger B is out of order from 18:30 to 20:00; charger C is out of order from 18:30 to 20:00.","alternatives":["2027-01-12T18:00:00+01:00","2027-01-12T20:00:00+01:00","2027-01-12T17:50:00+01:00"]}],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (35, 'job_1a22095d9d584503bb12d69e06203775', 'fit', 'yard', 'desk', '{}', 'succeeded', 1, '2027-01-12 06:00:00', '2027-01-12 06:00:00', '2027-01-12 06:00:00', '{"served":1,"served_bound":1,"cost":9.0,"cost_bound":9.0}', '{"status":"optimal","method":"shared","currency":"EUR","served":1,"served_bound":1,"cost":9.0,"expected_cost":9.0,"demand_cost":0.0,"cost_bound":9.0,"solve_seconds":0.0097,"sessions":[{"reference":"yard-awaited","booking_id":"bkg_3d5aa19ec5c546aa96c5f619a2a4b90e","charger_id":"A","hold_from":"2027-01-12T14:00:00+01:00","hold_until":"2027-01-12T14:30:00+01:00","last_start":"2027-01-12T14:30:00+01:00","start":"2027-01-12T14:00:00+01:00","end":"2027-01-12T14:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":9.0,"expected_cost":9.0,"price":15.0,"wait_risk":0.0,"late_risk":0.001464,"provisional":false,"firm":false,"target_charger_id":"A"}],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (36, 'job_ecfbb61f401e42d48ed63f3174949370', 'plan', 'yard', 'desk', '{"method":null,"time_limit_seconds":10.0,"cause":"The station was planned again."}', 'succeeded', 1, '2027-01-12 09:10:00', '2027-01-12 09:10:00', '2027-01-12 09:10:00', '{"served":1,"served_bound":1,"cost":9.0,"cost_bound":9.0}', '{"status":"optimal","method":"shared","currency":"EUR","served":1,"served_bound":1,"cost":9.0,"expected_cost":9.0,"demand_cost":0.0,"cost_bound":9.0,"solve_seconds":0.0161,"sessions":[{"reference":"yard-awaited","booking_id":"bkg_3d5aa19ec5c546aa96c5f619a2a4b90e","charger_id":"A","hold_from":"2027-01-12T14:00:00+01:00","hold_until":"2027-01-12T14:30:00+01:00","last_start":"2027-01-12T14:30:00+01:00","start":"2027-01-12T14:00:00+01:00","end":"2027-01-12T14:30:00+01:00","energy_kwh":30.0,"peak_kw":60.0,"cost":9.0,"expected_cost":9.0,"price":15.0,"wait_risk":0.0,"late_risk":0.001464,"provisional":false,"firm":false,"target_charger_id":"A"}],"rejected":[],"warnings":[],"scenario_model":null}', NULL);
INSERT INTO public.jobs VALUES (37, 'job_3bbbf132c1104bed87ea8ee844d3e98f', 'fit', 's', 'parkapp', '{"method":null,"time_limit_seconds":10.0,"cause":"A new booking was planned."}', 'queued', 0, '2027-01-12 09:10:00', NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.keys VALUES ('cs_27a43a9dd9a6', '2462e6e3ae58f8a39683944f2cc9f9f2bbfad90481fd98fc8172165c989b7f34', '{"role":"operator","client":"desk","stations":null}', '2027-01-11 11:00:00', NULL);
INSERT INTO public.keys VALUES ('cs_0c2f57a60491', '3261ad0459a53c5899f4563f310b3f1f40c8fb19500c5d4628bf3b5ec8a05f05', '{"role":"app","client":"parkapp","stations":["s"]}', '2027-01-11 11:00:00', NULL);
INSERT INTO public.keys VALUES ('cs_f378d304c534', '7c34c851b58bfb1df4ac4e3ac2e6c797283600efdd56f7b446e33a9a758984dd', '{"role":"viewer","client":"former","stations":null}', '2027-01-11 11:00:00', '2027-01-11 11:00:00');
INSERT INTO public.outages VALUES (1, 'out_5b08bef233e0417cbbe963305e6907bd', 's', '{"charger_id":"A","start":"2027-01-12T18:30:00+01:00","end":"2027-01-12T20:00:00+01:00","note":"Süd"}', '2027-01-12 19:00:00');
INSERT INTO public.outages VALUES (2, 'out_c27c5873656e412494f950f48e361193', 's', '{"charger_id":"B","start":"2027-01-12T18:30:00+01:00","end":"2027-01-12T20:00:00+01:00","note":"Süd"}', '2027-01-12 19:00:00');
INSERT INTO public.outages VALUES (3, 'out_dd1fec31aa2b4a1b8e994a8b852625f5', 's', '{"charger_id":"C","start":"2027-01-12T18:30:00+01:00","end":"2027-01-12T20:00:00+01:00","note":"Süd"}', '2027-01-12 19:00:00');
INSERT INTO public.prices VALUES ('s', '2027-01-13 10:00:00', '2027-01-13 08:00:00', 0.1824);
INSERT INTO public.prices VALUES ('s', '2027-01-13 13:00:00', '2027-01-13 10:00:00', 0.0641);
INSERT INTO public.prices VALUES ('s', '2027-01-13 17:00:00', '2027-01-13 13:00:00', 0.21175);
INSERT INTO public.schedules VALUES ('s_2027-01-13', 's', '2027-01-13', 2, 'EUR');
INSERT INTO public.schedules VALUES ('yard_2027-01-12', 'yard', '2027-01-12', 18, 'EUR');
INSERT INTO public.schedules VALUES ('s_2027-01-12', 's', '2027-01-12', 19, 'EUR');
INSERT INTO public.stations VALUES ('s', '{"timezone":"Europe/Berlin","slot_minutes":10,"site_limit_kw":200.0,"base_load_kw":0.0,"chargers":[{"id":"A","power_kw":60.0,"connectors":null,"efficiency":1.0},{"id":"B","power_kw":60.0,"connectors":null,"efficiency":1.0},{"id":"C","power_kw":60.0,"connectors":null,"efficiency":1.0}],"tariff":{"currency":"EUR","default_price":0.2,"bands":[{"days":null,"start":"08:00","end":"11:00","price":0.5,"months":null}],"surcharges":[],"tax_percent":0.0,"demand_charges":[]},"price_feed":null,"driver_price":null,"policy":{"method":"adaptive","billing":"metered","turnover_minutes":0.0,"taper_soc":80.0,"taper_ratio":0.5,"freeze_minutes":30.0,"no_show_minutes":15.0,"max_wait_minutes":30.0,"wait_risk":0.1,"late_risk":0.05,"arrival_std_minutes":10.0,"distribution":"normal","battery_kwh":100.0,"public_booking":false}}', 28, NULL, '{"served":2,"served_bound":2,"cost":13.543767,"cost_bound":13.543767}', 'e19a12b1761e422c8ae587d380c4e5ec', 'd6b652e0cc40423bbaa0df09975d9676', NULL, '{"arrivals":2,"wait_risk":0.2,"late_risk":0.1,"long_waits":0,"too_late":0}');
INSERT INTO public.stations VALUES ('yard', '{"timezone":"Europe/Berlin","slot_minutes":10,"site_limit_kw":null,"base_load_kw":0.0,"chargers":[{"id":"A","power_kw":60.0,"connectors":null,"efficiency":1.0},{"id":"B","power_kw":60.0,"connectors":null,"efficiency":1.0}],"tariff":{"currency":"EUR","default_price":0.3,"bands":[],"surcharges":[],"tax_percent":0.0,"demand_charges":[]},"price_feed":null,"driver_price":{"per_kwh":0.5,"margin_percent":null,"per_session":0.0},"policy":{"method":"shared","billing":"metered","turnover_minutes":0.0,"taper_soc":80.0,"taper_ratio":0.5,"freeze_minutes":30.0,"no_show_minutes":30.0,"max_wait_minutes":30.0,"wait_risk":0.1,"late_risk":0.05,"arrival_std_minutes":10.0,"distribution":"normal","battery_kwh":100.0,"public_booking":false}}', 19, NULL, '{"served":1,"served_bound":1,"cost":9.0,"cost_bound":9.0}', 'd3e268ce69b74d27ae77f440052337c9', 'e2eed603d3b441128b1f83713bbe7b65', '2027-01-12 14:30:00', '{"arrivals":5,"wait_risk":0.5,"late_risk":0.25,"long_waits":0,"too_late":0}');
INSERT INTO public.transactions VALUES (1, 'yard', 'A', '17', 'bkg_284814c7cf42451ab204f29dae08d7c8', '2027-01-12 08:50:00', '2027-01-12 08:50:00', NULL, NULL, NULL, NULL, NULL, NULL, true, false, false, false, false, 7000, NULL, NULL, '2027-01-12 09:00:00', 'd3e268ce69b74d27ae77f440052337c9', 2);
SELECT pg_catalog.setval('public.arrivals_serial_seq', 11, true);
SELECT pg_catalog.setval('public.bookings_serial_seq', 17, true);
SELECT pg_catalog.setval('public.jobs_serial_seq', 37, true);
SELECT pg_catalog.setval('public.outages_serial_seq', 3, true);
SELECT pg_catalog.setval('public.transactions_serial_seq', 1, true);
SELECT pg_catalog.setval('public.webhooks_serial_seq', 1, false);
ALTER TABLE ONLY dbos.application_versions
    ADD CONSTRAINT application_versions_pkey PRIMARY KEY (version_id);
ALTER TABLE ONLY dbos.application_versions
    ADD CONSTRAINT application_versions_version_name_key UNIQUE (version_name);
ALTER TABLE ONLY dbos.dbos_migrations
    ADD CONSTRAINT dbos_migrations_pkey PRIMARY KEY (version);
ALTER TABLE ONLY dbos.durable_object_state
    ADD CONSTRAINT durable_object_state_pkey PRIMARY KEY (application_name, object_name, object_id, key);
ALTER TABLE ONLY dbos.event_dispatch_kv
    ADD CONSTRAINT event_dispatch_kv_pkey PRIMARY KEY (service_name, workflow_fn_name, key);
ALTER TABLE ONLY dbos.external_objects
    ADD CONSTRAINT external_objects_pkey PRIMARY KEY (store_id, object_key);
ALTER TABLE ONLY dbos.notifications
    ADD CONSTRAINT notifications_pkey PRIMARY KEY (message_uuid);
ALTER TABLE ONLY dbos.operation_outputs
    ADD CONSTRAINT operation_outputs_pkey PRIMARY KEY (workflow_uuid, function_id);
ALTER TABLE ONLY dbos.queues
    ADD CONSTRAINT queues_name_key UNIQUE (name);
ALTER TABLE ONLY dbos.queues
    ADD CONSTRAINT queues_pkey PRIMARY KEY (queue_id);
ALTER TABLE ONLY dbos.streams
    ADD CONSTRAINT streams_pkey PRIMARY KEY (workflow_uuid, key, "offset");
ALTER TABLE ONLY dbos.workflow_events_history
    ADD CONSTRAINT workflow_events_history_pkey PRIMARY KEY (workflow_uuid, function_id, key);
ALTER TABLE ONLY dbos.workflow_events
    ADD CONSTRAINT workflow_events_pkey PRIMARY KEY (workflow_uuid, key);
ALTER TABLE ONLY dbos.workflow_input
    ADD CONSTRAINT workflow_input_pkey PRIMARY KEY (workflow_uuid);
ALTER TABLE ONLY dbos.workflow_output
    ADD CONSTRAINT workflow_output_pkey PRIMARY KEY (workflow_uuid);
ALTER TABLE ONLY dbos.workflow_schedules
    ADD CONSTRAINT workflow_schedules_pkey PRIMARY KEY (schedule_id);
ALTER TABLE ONLY dbos.workflow_schedules
    ADD CONSTRAINT workflow_schedules_schedule_name_key UNIQUE (schedule_name);
ALTER TABLE ONLY dbos.workflow_status
    ADD CONSTRAINT workflow_status_pkey PRIMARY KEY (workflow_uuid);
ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);
ALTER TABLE ONLY public.alerts
    ADD CONSTRAINT pk_alerts PRIMARY KEY (station_id, type, subject);
ALTER TABLE ONLY public.arrivals
    ADD CONSTRAINT pk_arrivals PRIMARY KEY (serial);
ALTER TABLE ONLY public.bookings
    ADD CONSTRAINT pk_bookings PRIMARY KEY (serial);
ALTER TABLE ONLY public.calendars
    ADD CONSTRAINT pk_calendars PRIMARY KEY (station_id, charger_id);
ALTER TABLE ONLY public.chargers
    ADD CONSTRAINT pk_chargers PRIMARY KEY (station_id, charger_id);
ALTER TABLE ONLY public.closed_days
    ADD CONSTRAINT pk_closed_days PRIMARY KEY (station_id, day);
ALTER TABLE ONLY public.events
    ADD CONSTRAINT pk_events PRIMARY KEY (id);
ALTER TABLE ONLY public.feed
    ADD CONSTRAINT pk_feed PRIMARY KEY (id);
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT pk_jobs PRIMARY KEY (serial);
ALTER TABLE ONLY public.keys
    ADD CONSTRAINT pk_keys PRIMARY KEY (id);
ALTER TABLE ONLY public.outages
    ADD CONSTRAINT pk_outages PRIMARY KEY (serial);
ALTER TABLE ONLY public.past_tariffs
    ADD CONSTRAINT pk_past_tariffs PRIMARY KEY (station_id, ends_at);
ALTER TABLE ONLY public.price_feeds
    ADD CONSTRAINT pk_price_feeds PRIMARY KEY (station_id);
ALTER TABLE ONLY public.prices
    ADD CONSTRAINT pk_prices PRIMARY KEY (station_id, ends_at);
ALTER TABLE ONLY public.pruned
    ADD CONSTRAINT pk_pruned PRIMARY KEY (station_id, client);
ALTER TABLE ONLY public.replies
    ADD CONSTRAINT pk_replies PRIMARY KEY (id);
ALTER TABLE ONLY public.reply_mentions
    ADD CONSTRAINT pk_reply_mentions PRIMARY KEY (booking_id, reply_id);
ALTER TABLE ONLY public.schedules
    ADD CONSTRAINT pk_schedules PRIMARY KEY (id);
ALTER TABLE ONLY public.station_events
    ADD CONSTRAINT pk_station_events PRIMARY KEY (id);
ALTER TABLE ONLY public.stations
    ADD CONSTRAINT pk_stations PRIMARY KEY (id);
ALTER TABLE ONLY public.transactions
    ADD CONSTRAINT pk_transactions PRIMARY KEY (serial);
ALTER TABLE ONLY public.webhooks
    ADD CONSTRAINT pk_webhooks PRIMARY KEY (serial);
ALTER TABLE ONLY public.workers
    ADD CONSTRAINT pk_workers PRIMARY KEY (id);
ALTER TABLE ONLY public.bookings
    ADD CONSTRAINT uq_bookings_id UNIQUE (id);
ALTER TABLE ONLY public.bookings
    ADD CONSTRAINT uq_bookings_station_id_client_reference UNIQUE (station_id, client, reference);
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT uq_jobs_id UNIQUE (id);
ALTER TABLE ONLY public.keys
    ADD CONSTRAINT uq_keys_digest UNIQUE (digest);
ALTER TABLE ONLY public.outages
    ADD CONSTRAINT uq_outages_id UNIQUE (id);
ALTER TABLE ONLY public.schedules
    ADD CONSTRAINT uq_schedules_station_id_day UNIQUE (station_id, day);
ALTER TABLE ONLY public.transactions
    ADD CONSTRAINT uq_transactions_station_id_charger_id_name UNIQUE (station_id, charger_id, name);
ALTER TABLE ONLY public.webhooks
    ADD CONSTRAINT uq_webhooks_id UNIQUE (id);
CREATE INDEX idx_application_versions_owner_timestamp ON dbos.application_versions USING btree (application_name, version_timestamp DESC);
CREATE INDEX idx_application_versions_timestamp ON dbos.application_versions USING btree (version_timestamp DESC);
CREATE INDEX idx_external_objects_store_created_at ON dbos.external_objects USING btree (store_id, created_at);
CREATE INDEX idx_operation_outputs_completed_at_function_name_v2 ON dbos.operation_outputs USING btree (completed_at_epoch_ms, function_name) INCLUDE (application_name);
CREATE INDEX idx_operation_outputs_retention ON dbos.operation_outputs USING btree (retention_timestamp);
CREATE INDEX idx_workflow_input_retention ON dbos.workflow_input USING btree (retention_timestamp);
CREATE INDEX idx_workflow_output_retention ON dbos.workflow_output USING btree (retention_timestamp);
CREATE INDEX idx_workflow_status_archive_pending ON dbos.workflow_status USING btree (application_name, completed_at, workflow_uuid) WHERE (archive_pending IS TRUE);
CREATE INDEX idx_workflow_status_attributes ON dbos.workflow_status USING gin (attributes) WHERE (attributes IS NOT NULL);
CREATE INDEX idx_workflow_status_completed_at ON dbos.workflow_status USING btree (completed_at) WHERE (completed_at IS NOT NULL);
CREATE INDEX idx_workflow_status_deadline_v2 ON dbos.workflow_status USING btree (workflow_deadline_epoch_ms) WHERE ((status = ANY (ARRAY['ENQUEUED'::text, 'PENDING'::text, 'DELAYED'::text, 'SUSPENDED'::text])) AND (workflow_deadline_epoch_ms IS NOT NULL));
CREATE INDEX idx_workflow_status_delayed ON dbos.workflow_status USING btree (delay_until_epoch_ms) WHERE (status = 'DELAYED'::text);
CREATE INDEX idx_workflow_status_failed ON dbos.workflow_status USING btree (status, created_at) WHERE (status = ANY (ARRAY['ERROR'::text, 'CANCELLED'::text, 'MAX_RECOVERY_ATTEMPTS_EXCEEDED'::text]));
CREATE INDEX idx_workflow_status_forked_from ON dbos.workflow_status USING btree (forked_from) WHERE (forked_from IS NOT NULL);
CREATE INDEX idx_workflow_status_in_flight_v2 ON dbos.workflow_status USING btree (queue_name, status, priority, created_at) INCLUDE (application_name) WHERE (status = ANY (ARRAY['ENQUEUED'::text, 'PENDING'::text]));
CREATE INDEX idx_workflow_status_object ON dbos.workflow_status USING btree (object_name, created_at) INCLUDE (application_name) WHERE (object_name IS NOT NULL);
CREATE INDEX idx_workflow_status_object_id ON dbos.workflow_status USING btree (object_id, created_at) INCLUDE (application_name) WHERE (object_id IS NOT NULL);
CREATE INDEX idx_workflow_status_parent_workflow_id ON dbos.workflow_status USING btree (parent_workflow_id) WHERE (parent_workflow_id IS NOT NULL);
CREATE INDEX idx_workflow_status_partition_dequeue_v3 ON dbos.workflow_status USING btree (queue_name, status, queue_partition_key, priority, created_at, workflow_uuid) INCLUDE (application_name) WHERE ((status = ANY (ARRAY['ENQUEUED'::text, 'PENDING'::text])) AND (queue_partition_key IS NOT NULL));
CREATE INDEX idx_workflow_status_pending ON dbos.workflow_status USING btree (created_at) WHERE (status = 'PENDING'::text);
CREATE INDEX idx_workflow_status_rate_limited ON dbos.workflow_status USING btree (queue_name, started_at_epoch_ms) WHERE (rate_limited = true);
CREATE INDEX idx_workflow_status_schedule_name ON dbos.workflow_status USING btree (schedule_name) WHERE (schedule_name IS NOT NULL);
CREATE INDEX idx_workflow_status_started_at ON dbos.workflow_status USING btree (started_at_epoch_ms) WHERE (started_at_epoch_ms IS NOT NULL);
CREATE INDEX idx_workflow_status_suspended ON dbos.workflow_status USING btree (delay_until_epoch_ms) WHERE (status = 'SUSPENDED'::text);
CREATE INDEX idx_workflow_topic ON dbos.notifications USING btree (destination_uuid, topic);
CREATE UNIQUE INDEX uq_application_versions_owner_version ON dbos.application_versions USING btree (application_name, version_name) WHERE (application_name IS NOT NULL);
CREATE UNIQUE INDEX uq_application_versions_unclaimed_version ON dbos.application_versions USING btree (version_name) WHERE (application_name IS NULL);
CREATE UNIQUE INDEX uq_workflow_status_dedup_id ON dbos.workflow_status USING btree (queue_name, deduplication_id) WHERE (deduplication_id IS NOT NULL);
CREATE INDEX workflow_status_created_at_index ON dbos.workflow_status USING btree (created_at);
CREATE INDEX ix_arrivals_booking_id ON public.arrivals USING btree (booking_id);
CREATE INDEX ix_arrivals_station_id_serial ON public.arrivals USING btree (station_id, serial);
CREATE INDEX ix_arrivals_station_id_upload ON public.arrivals USING btree (station_id, upload);
CREATE INDEX ix_bookings_client_serial ON public.bookings USING btree (client, serial);
CREATE INDEX ix_bookings_client_status_serial ON public.bookings USING btree (client, status, serial);
CREATE INDEX ix_bookings_day_serial ON public.bookings USING btree (day, serial);
CREATE INDEX ix_bookings_driver_url ON public.bookings USING btree (driver_url);
CREATE INDEX ix_bookings_due_at ON public.bookings USING btree (due_at);
CREATE INDEX ix_bookings_erased_day ON public.bookings USING btree (erased, day);
CREATE INDEX ix_bookings_reference_serial ON public.bookings USING btree (reference, serial);
CREATE INDEX ix_bookings_station_id_busy_until_busy_from ON public.bookings USING btree (station_id, busy_until, busy_from);
CREATE INDEX ix_bookings_station_id_day_serial ON public.bookings USING btree (station_id, day, serial);
CREATE INDEX ix_bookings_station_id_due_at ON public.bookings USING btree (station_id, due_at);
CREATE INDEX ix_bookings_station_id_serial ON public.bookings USING btree (station_id, serial);
CREATE INDEX ix_bookings_station_id_status_serial ON public.bookings USING btree (station_id, status, serial);
CREATE INDEX ix_bookings_status_serial ON public.bookings USING btree (status, serial);
CREATE INDEX ix_chargers_alive_until ON public.chargers USING btree (alive_until);
CREATE INDEX ix_chargers_link ON public.chargers USING btree (link);
CREATE INDEX ix_events_booking_id_id ON public.events USING btree (booking_id, id);
CREATE INDEX ix_events_client_id ON public.events USING btree (client, id);
CREATE INDEX ix_events_station_id_id ON public.events USING btree (station_id, id);
CREATE INDEX ix_jobs_client_serial ON public.jobs USING btree (client, serial);
CREATE INDEX ix_jobs_finished_at ON public.jobs USING btree (finished_at);
CREATE INDEX ix_jobs_station_id_serial ON public.jobs USING btree (station_id, serial);
CREATE INDEX ix_jobs_status_station_id ON public.jobs USING btree (status, station_id);
CREATE INDEX ix_outages_station_id_ends_at ON public.outages USING btree (station_id, ends_at);
CREATE INDEX ix_price_feeds_due_at ON public.price_feeds USING btree (due_at);
CREATE INDEX ix_pruned_last_event ON public.pruned USING btree (last_event);
CREATE INDEX ix_replies_expires_at ON public.replies USING btree (expires_at);
CREATE INDEX ix_reply_mentions_reply_id ON public.reply_mentions USING btree (reply_id);
CREATE INDEX ix_schedules_day ON public.schedules USING btree (day);
CREATE INDEX ix_station_events_station_id_id ON public.station_events USING btree (station_id, id);
CREATE INDEX ix_stations_improve_at ON public.stations USING btree (improve_at);
CREATE INDEX ix_transactions_booking_id ON public.transactions USING btree (booking_id);
CREATE INDEX ix_transactions_due_at ON public.transactions USING btree (due_at);
CREATE INDEX ix_transactions_ended_at_station_id ON public.transactions USING btree (ended_at, station_id);
CREATE INDEX ix_transactions_station_id_charger_id_started_at ON public.transactions USING btree (station_id, charger_id, started_at);
CREATE INDEX ix_webhooks_client ON public.webhooks USING btree (client);
CREATE INDEX ix_webhooks_due_at ON public.webhooks USING btree (due_at);
ALTER TABLE ONLY dbos.notifications
    ADD CONSTRAINT notifications_destination_uuid_fkey FOREIGN KEY (destination_uuid) REFERENCES dbos.workflow_status(workflow_uuid) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY dbos.streams
    ADD CONSTRAINT streams_workflow_uuid_fkey FOREIGN KEY (workflow_uuid) REFERENCES dbos.workflow_status(workflow_uuid) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY dbos.workflow_events_history
    ADD CONSTRAINT workflow_events_history_workflow_uuid_fkey FOREIGN KEY (workflow_uuid) REFERENCES dbos.workflow_status(workflow_uuid) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY dbos.workflow_events
    ADD CONSTRAINT workflow_events_workflow_uuid_fkey FOREIGN KEY (workflow_uuid) REFERENCES dbos.workflow_status(workflow_uuid) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public.alerts
    ADD CONSTRAINT fk_alerts_station_id FOREIGN KEY (station_id) REFERENCES public.stations(id);
ALTER TABLE ONLY public.arrivals
    ADD CONSTRAINT fk_arrivals_station_id FOREIGN KEY (station_id) REFERENCES public.stations(id);
ALTER TABLE ONLY public.bookings
    ADD CONSTRAINT fk_bookings_station_id FOREIGN KEY (station_id) REFERENCES public.stations(id);
ALTER TABLE ONLY public.calendars
    ADD CONSTRAINT fk_calendars_station_id FOREIGN KEY (station_id) REFERENCES public.stations(id);
ALTER TABLE ONLY public.chargers
    ADD CONSTRAINT fk_chargers_station_id FOREIGN KEY (station_id) REFERENCES public.stations(id);
ALTER TABLE ONLY public.closed_days
    ADD CONSTRAINT fk_closed_days_station_id FOREIGN KEY (station_id) REFERENCES public.stations(id);
ALTER TABLE ONLY public.events
    ADD CONSTRAINT fk_events_station_id FOREIGN KEY (station_id) REFERENCES public.stations(id);
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT fk_jobs_station_id FOREIGN KEY (station_id) REFERENCES public.stations(id);
ALTER TABLE ONLY public.outages
    ADD CONSTRAINT fk_outages_station_id FOREIGN KEY (station_id) REFERENCES public.stations(id);
ALTER TABLE ONLY public.past_tariffs
    ADD CONSTRAINT fk_past_tariffs_station_id FOREIGN KEY (station_id) REFERENCES public.stations(id);
ALTER TABLE ONLY public.price_feeds
    ADD CONSTRAINT fk_price_feeds_station_id FOREIGN KEY (station_id) REFERENCES public.stations(id);
ALTER TABLE ONLY public.prices
    ADD CONSTRAINT fk_prices_station_id FOREIGN KEY (station_id) REFERENCES public.stations(id);
ALTER TABLE ONLY public.reply_mentions
    ADD CONSTRAINT fk_reply_mentions_reply_id FOREIGN KEY (reply_id) REFERENCES public.replies(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.schedules
    ADD CONSTRAINT fk_schedules_station_id FOREIGN KEY (station_id) REFERENCES public.stations(id);
ALTER TABLE ONLY public.station_events
    ADD CONSTRAINT fk_station_events_station_id FOREIGN KEY (station_id) REFERENCES public.stations(id);
ALTER TABLE ONLY public.transactions
    ADD CONSTRAINT fk_transactions_station_id FOREIGN KEY (station_id) REFERENCES public.stations(id);
ALTER TABLE ONLY public.webhooks
    ADD CONSTRAINT fk_webhooks_station_id FOREIGN KEY (station_id) REFERENCES public.stations(id);
