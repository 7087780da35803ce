// A charger on npm's ocpp-rpc, whose strict mode checks every message in both directions.
// Arguments: the address without the identity, the identity, the protocol, the key, a card.
// It charges under the card, obeys until it is told to stop, and prints each command's name.
const { RPCClient } = require("ocpp-rpc");

const [endpoint, identity, protocol, password, tag] = process.argv.slice(2);
const client = new RPCClient({ endpoint, identity, password, protocols: [protocol], strictMode: true });
const now = () => new Date().toISOString();
const fail = (error) => {
  console.error(error);
  process.exit(1);
};
const accepted = (status) => status === "Accepted" || fail(`not accepted: ${status}`);

client.on("strictValidationFailure", ({ error }) => fail(error));
client.on("badMessage", ({ error }) => fail(error));
setTimeout(fail, 150_000, "it was never told to stop").unref();

const toldToStop = new Promise((resolve) =>
  client.handle(({ method, params }) => {
    console.log(method);
    if (method.endsWith("StopTransaction")) setImmediate(resolve, params.transactionId);
    return { status: "Accepted" };
  }),
);

async function charge16() {
  const boot = { chargePointVendor: "Test", chargePointModel: "Test" };
  accepted((await client.call("BootNotification", boot)).status);
  await client.call("StatusNotification", { connectorId: 1, status: "Preparing", errorCode: "NoError" });
  accepted((await client.call("Authorize", { idTag: tag })).idTagInfo.status);
  const start = { connectorId: 1, idTag: tag, meterStart: 5000, timestamp: now() };
  const { transactionId } = await client.call("StartTransaction", start);
  if ((await toldToStop) !== transactionId) fail("another transaction was named");
  const meterValue = [{ timestamp: now(), sampledValue: [{ value: "6", unit: "kWh" }] }];
  await client.call("MeterValues", { connectorId: 1, transactionId, meterValue });
  await client.call("StopTransaction", { transactionId, meterStop: 7500, timestamp: now() });
}

async function charge201() {
  const boot = { reason: "PowerUp", chargingStation: { vendorName: "Test", model: "Test" } };
  accepted((await client.call("BootNotification", boot)).status);
  const status = { evseId: 1, connectorId: 1, connectorStatus: "Occupied", timestamp: now() };
  await client.call("StatusNotification", status);
  const idToken = { idToken: tag, type: "ISO14443" };
  accepted((await client.call("Authorize", { idToken })).idTokenInfo.status);
  let seqNo = 0;
  const event = (eventType, triggerReason, value, rest) =>
    client.call("TransactionEvent", {
      ...{ eventType, triggerReason, timestamp: now(), seqNo: seqNo++, ...rest },
      transactionInfo: { transactionId: "t-1" },
      meterValue: [{ timestamp: now(), sampledValue: [{ value }] }],
    });
  await event("Started", "Authorized", 5000, { idToken, evse: { id: 1, connectorId: 1 } });
  if ((await toldToStop) !== "t-1") fail("another transaction was named");
  await event("Updated", "MeterValuePeriodic", 6000);
  await event("Ended", "RemoteStop", 7500);
}

client
  .connect()
  .then(protocol === "ocpp1.6" ? charge16 : charge201)
  .then(() => client.call("Heartbeat", {}))
  .then(() => client.close({ awaitPending: true }))
  .catch(fail);
