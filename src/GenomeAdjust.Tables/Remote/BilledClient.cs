using Amazon.Runtime;
using Amazon.Runtime.Internal;
using Amazon.S3;

namespace GenomeAdjust.Tables.Remote;

/// <summary>
/// Names who pays for signed requests to Google. It refuses its own headers beside those of a signature, so the project
/// goes into the query, before that is signed.
/// </summary>
internal sealed class BilledClient(AWSCredentials credentials, AmazonS3Config config, string project)
    : AmazonS3Client(credentials, config)
{
    protected override void CustomizeRuntimePipeline(RuntimePipeline pipeline)
    {
        base.CustomizeRuntimePipeline(pipeline);
        pipeline.AddHandlerAfter<Marshaller>(new Biller(project));
    }

    private sealed class Biller(string project) : PipelineHandler
    {
        public override Task<T> InvokeAsync<T>(IExecutionContext executionContext)
        {
            executionContext.RequestContext.Request.AddSubResource("userProject", project);
            return base.InvokeAsync<T>(executionContext);
        }
    }
}
