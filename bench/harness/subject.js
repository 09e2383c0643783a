// The process of one subject: it gets ready, then answers each message with one sample.
const [url, measureName, subjectName] = process.argv.slice(2);
const { default: measures } = await import(url);
const sample = await measures.find(({ name }) => name === measureName).subjects[subjectName]();

process.on('message', async () => process.send({ figure: await sample() }));
process.on('disconnect', () => process.exit());
process.send({});
